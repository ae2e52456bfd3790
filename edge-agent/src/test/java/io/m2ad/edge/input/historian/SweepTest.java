package io.m2ad.edge.input.historian;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.m2ad.core.settings.Fields;
import io.m2ad.edge.input.Reading;
import io.m2ad.edge.input.Target;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Against rows in memory, with a clock that the test moves. */
class SweepTest {
  private static final long TEN = Instant.parse("2026-03-01T10:00:00Z").toEpochMilli();
  private static final long MINUTE = 60_000;
  private static final long HOUR = 60 * MINUTE;
  private static final long DAY = 24 * HOUR;

  private final NavigableMap<Long, List<Row>> table = new TreeMap<>();
  private final List<Reading> readings = new ArrayList<>();
  private final List<Batch> batches = new ArrayList<>();
  private Map<String, byte[]> saved = Map.of();
  private Sweep sweep;
  private IOException failure;

  private void insert(long time, String tag, Object value) {
    Row row = new Row();
    row.put("time", Instant.ofEpochMilli(time));
    row.put("tag", tag);
    row.put("value", value);
    table.computeIfAbsent(time, any -> new ArrayList<>()).add(0, row);
  }

  /** As after a crash: it knows only what was handed over. */
  private void start(String fields, long now) {
    Source source =
        new Source() {
          @Override
          public void read(Answer answer) throws IOException {
            for (List<Row> rows :
                table
                    .subMap(answer.asked().from(), true, answer.asked().to(), true)
                    .descendingMap()
                    .values()) {
              for (Row row : rows) {
                answer.add(row);
                if (failure != null) {
                  throw failure;
                }
              }
            }
          }

          @Override
          public void close() {}
        };
    HistorianSettings settings =
        new HistorianSettings(
            Fields.parse(new YAMLMapper(), ("{asset: pump, " + fields + "}").getBytes(UTF_8)),
            "memory",
            new Secrets(),
            true,
            timeout -> source);
    sweep = new Sweep(settings, new Fetcher(settings), saved, now);
  }

  private Batch step(long now) throws Exception {
    Batch batch = sweep.next(now);
    batches.add(batch);
    readings.addAll(batch.readings());
    saved = batch.positions();
    return batch;
  }

  private Batch pass(long now) throws Exception {
    Batch batch;
    do {
      batch = step(now);
    } while (batch.more());
    return batch;
  }

  private List<Double> values() {
    return readings.stream().map(Reading::value).toList();
  }

  @Test
  void yearsComeInOrderAndOnceThoughItStopsAgainAndAgain() throws Exception {
    List<Double> expected = new ArrayList<>();
    for (long time = TEN - 1140 * DAY; time < TEN; time += HOUR) {
      insert(time, "x", expected.size());
      expected.add((double) expected.size());
    }
    start("from: 2023-01-01, window: 30d", TEN);
    for (int steps = 1; step(TEN).more(); steps++) {
      if (steps % 9 == 0) {
        start("from: 2023-01-01, window: 30d", TEN);
      }
    }
    pass(TEN + MINUTE);
    assertThat(values()).isEqualTo(expected);
    List<Integer> percents =
        batches.stream()
            .map(Batch::progress)
            .filter(Objects::nonNull)
            .map(Progress::percent)
            .toList();
    assertThat(percents).isSorted().startsWith(0).anyMatch(percent -> percent > 95);
    assertThat(batches.get(0).warning()).isEqualTo("filling in history since 2023-01-01: 0 %");
    assertThat(batches.get(batches.size() - 1).warning()).isNull();
    assertThat(saved).as("only the look-back is remembered").hasSizeLessThan(4);
  }

  @Test
  void aLateRowIsTakenOnceAndACorrectedOneNotAgain() throws Exception {
    insert(TEN - 5 * MINUTE, "x", 1);
    insert(TEN - 4 * MINUTE, "x", "n/a");
    insert(TEN - MINUTE, "x", 2);
    start("lookBack: 10m", TEN);
    pass(TEN);
    table.remove(TEN - 5 * MINUTE);
    insert(TEN - 5 * MINUTE, "x", 100);
    insert(TEN - 4 * MINUTE, "x", 3);
    insert(TEN - MINUTE, "x", 2);
    insert(TEN - MINUTE, "x", 4);
    insert(TEN - MINUTE, "y", 5);
    start("lookBack: 10m", TEN + MINUTE);
    pass(TEN + MINUTE);
    assertThat(pass(TEN + 2 * MINUTE).completeUntil()).isEqualTo(TEN + 2 * MINUTE);
    assertThat(values()).containsExactlyInAnyOrder(1.0, Double.NaN, 2.0, 3.0, 4.0, 5.0);
  }

  @Test
  void aHistorianThatIsDaysBehindLosesNothing() throws Exception {
    insert(TEN - MINUTE, "x", 1);
    start("lookBack: 10m", TEN);
    for (int day = 0; day <= 3; day++) {
      pass(TEN + day * DAY);
    }
    batches.clear();
    pass(TEN + 3 * DAY + MINUTE);
    assertThat(batches).as("empty days are no backlog").allMatch(batch -> batch.progress() == null);
    insert(TEN + HOUR, "x", 2);
    insert(TEN + 2 * DAY, "x", 3);
    pass(TEN + 3 * DAY + 2 * MINUTE);
    assertThat(values()).containsExactly(1.0, 2.0, 3.0);
  }

  @Test
  void aFailureInMidAnswerChangesNothing() throws Exception {
    insert(TEN - 2 * MINUTE, "x", 1);
    insert(TEN - MINUTE, "x", 2);
    start("", TEN);
    failure = new IOException("gone");
    assertThatThrownBy(() -> step(TEN)).hasMessage("gone");
    failure = null;
    pass(TEN + DAY);
    assertThat(values()).containsExactly(1.0, 2.0);
  }

  @Test
  void aDenseStretchIsSplit() throws Exception {
    int count = Answer.MOST_READINGS + 10_000;
    for (int i = 0; i < count; i++) {
      insert(TEN - 9 * MINUTE + 5L * i, "x", i);
    }
    start("", TEN);
    pass(TEN);
    pass(TEN + 1000);
    assertThat(values()).hasSize(count).isSorted();
    assertThat(batches).allMatch(batch -> batch.readings().size() <= Answer.MOST_READINGS);
  }

  @Test
  void anEarlierStartFillsInWhatWasBefore() throws Exception {
    insert(TEN - 20 * DAY, "x", 1);
    insert(TEN - 10 * MINUTE - 1, "x", 2);
    insert(TEN - 10 * MINUTE, "x", 3);
    start("", TEN);
    pass(TEN);
    start("from: 30d", TEN + MINUTE);
    assertThat(step(TEN + MINUTE).progress()).isNotNull();
    start("from: 30d", TEN + 2 * MINUTE);
    pass(TEN + 2 * MINUTE);
    assertThat(values()).containsExactly(3.0, 1.0, 2.0);
  }

  @Test
  void aQueryThatFindsNothingUsesUpNoHistory() throws Exception {
    insert(TEN - 20 * DAY, "x", 1);
    start("from: 30d, signals: [{tag: misspelt}]", TEN);
    assertThat(pass(TEN).warning()).startsWith("it has had no good reading since 2026-01-30");
    start("from: 30d, signals: [{tag: x}]", TEN + 15 * DAY);
    pass(TEN + 15 * DAY);
    assertThat(values()).containsExactly(1.0);
  }

  @Test
  void readingsThatAreAllTakenForBadUseUpNoHistory() throws Exception {
    insert(TEN - 20 * DAY, "x", "run");
    start("from: 30d, missing: [run]", TEN);
    pass(TEN);
    start("from: 30d", TEN);
    pass(TEN);
    assertThat(readings).extracting(Reading::word).containsExactly(null, "run");
  }

  @Test
  void aQuietSignalAmongBusyTagsDoesNotLengthenTheLookBack() throws Exception {
    insert(TEN - 5 * DAY, "x", 1);
    insert(TEN - MINUTE, "other", 2);
    start("from: 6d, signals: [{tag: x}]", TEN);
    pass(TEN);
    start("from: 6d, signals: [{tag: x}]", TEN + MINUTE);
    assertThat(step(TEN + MINUTE).more()).isFalse();
  }

  @Test
  void aClockThatWasAheadSkipsNothing() throws Exception {
    insert(TEN - MINUTE, "x", 1);
    start("", TEN);
    pass(TEN + 100 * DAY);
    insert(TEN + MINUTE, "x", 2);
    pass(TEN + 2 * MINUTE);
    assertThat(values()).containsExactly(1.0, 2.0);
  }

  @Test
  void whatIsRememberedHasABound() {
    Seen seen = new Seen(Map.of());
    Target target = Target.plain("pump", "x");
    long known = TEN;
    for (int minute = 0; minute < 18; minute++) {
      known =
          seen.remember(
              LongStream.range(TEN + minute * MINUTE, TEN + (minute + 1) * MINUTE)
                  .mapToObj(time -> new Reading(target, Reading.Kind.SAMPLE, time, 1, null))
                  .toList(),
              known);
    }
    Map<String, byte[]> parts = new HashMap<>();
    seen.saveTo(parts);
    assertThat(known).isEqualTo(TEN + 2 * MINUTE);
    assertThat(parts.values().stream().mapToInt(part -> part.length).sum())
        .isLessThanOrEqualTo(8 * Seen.MOST);
  }
}
