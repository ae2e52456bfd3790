package io.m2ad.job.asset;

import static io.m2ad.job.Pump.HISTORY;
import static org.assertj.core.api.Assertions.assertThat;

import io.m2ad.core.model.Model;
import io.m2ad.core.series.Row;
import io.m2ad.core.settings.ErrorKind;
import io.m2ad.job.Pump;
import io.m2ad.job.asset.AssetStore.Part;
import io.m2ad.protocol.AssetConfig;
import io.m2ad.protocol.CalibrationPush;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.ModelPush;
import io.m2ad.protocol.RowsMessage;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the job stores, how often, and for how long. */
class StateTest {
  private final OneAsset job = new OneAsset();
  private final Model model = Pump.model(HISTORY, ErrorKind.POINT);
  private final ModelPush first = Pump.push(1, model, HISTORY);

  private static AssetConfig config(AssetConfig.Rules rules, boolean paused) {
    return new AssetConfig(
        Duration.ofHours(1), List.of("g"), Duration.ofDays(400), 3, rules, null, 1L, paused, false);
  }

  private void sendOneByOne(int from, int to) {
    IntStream.range(from, to).forEach(t -> job.send(Channel.ROWS, Pump.rows("g", t, t + 1)));
  }

  @Test
  void rowsRewriteNeitherWeightsNorSettingsAndReadNothingOfACachedAsset() {
    job.send(Channel.CONFIG, config(null, false));
    job.send(Channel.MODEL, first);
    job.send(
        Channel.CALIBRATION,
        new CalibrationPush(1, first.model(), Pump.hour(0), Map.of("a", 1.0), 1, 2, 0.01));
    sendOneByOne(HISTORY, HISTORY + 1);
    job.both().forEach(each -> each.writes.clear());
    job.cached.reads.clear();

    sendOneByOne(HISTORY + 1, HISTORY + 1 + 5 * Scoring.STORE_EVERY);
    job.send(Channel.MODEL, first);
    job.send(Channel.CONFIG, config(null, false));

    assertThat(job.both())
        .allSatisfy(
            each -> assertThat(each.writes).containsOnly(Part.STATE, Part.WINDOW, Part.MEMORY));
    assertThat(job.cached.writes).filteredOn(Part.MEMORY::equals).hasSize(5);
    assertThat(job.cached.reads).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void aRestartAfterAnyRowChangesNoScore(ErrorKind kind) {
    Model any = Pump.model(HISTORY, kind);
    job.send(Channel.MODEL, Pump.push(1, any, HISTORY));
    int hour = HISTORY;
    for (int rows = 1; rows <= Scoring.STORE_EVERY + 1; hour += rows++) {
      sendOneByOne(hour, hour + rows);
      job.restartAfter(Duration.ZERO);
    }
    assertThat(job.scoreValues()).isEqualTo(Pump.scores(any, hour));
  }

  /** {@link OneAsset} compares the asset that stays on the heap with one that never does. */
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void rowsAreTakenAgainUnderTheRulesAndTheModelOfTheirTime(long seed) {
    Random random = new Random(seed);
    job.send(Channel.MODEL, first);
    for (int hour = HISTORY; hour < 900; hour++) {
      if (random.nextInt(15) == 0) {
        job.send(
            Channel.CONFIG,
            config(
                new AssetConfig.Rules(
                    random.nextBoolean(),
                    random.nextBoolean(),
                    List.of(),
                    random.nextBoolean() ? "b > 0.5" : null,
                    List.of()),
                random.nextInt(4) == 0));
      } else if (random.nextInt(100) == 0) {
        job.send(Channel.MODEL, Pump.push(hour, model, hour + 2));
      }
      Row row = Pump.row(hour);
      Map<String, Double> numbers =
          Map.of("a", row.number("a") + (hour / 250 % 2) * 20, "b", row.number("b"));
      job.send(
          Channel.ROWS,
          RowsMessage.of("g", null, List.of(new RowsMessage.Values(row.time(), numbers, Map.of())))
              .encode());
    }
    assertThat(job.scores()).hasSize(900 - HISTORY);
  }

  @Test
  void aDeletedAssetLeavesNoStateAndNoTimerThoughItsMessagesGoOn() {
    job.send(Channel.CONFIG, config(null, false));
    job.send(Channel.MODEL, first);
    sendOneByOne(HISTORY, 232);
    job.send(Channel.ROWS, Pump.rows("other", 232, 233, "a"));
    assertThat(job.cached.timers).hasSize(1);

    job.send(Channel.CONFIG, AssetConfig.DELETED);
    job.send(Channel.MODEL, first);
    sendOneByOne(233, 235);
    assertThat(job.both()).allMatch(MemoryJob::holdsNothing);

    // The broker hands over what it has queued, and then what it retains.
    job.restartAfter(Duration.ofHours(1));
    sendOneByOne(235, 236);
    job.send(Channel.CONFIG, AssetConfig.DELETED);
    sendOneByOne(236, 237);
    assertThat(job.both()).allMatch(MemoryJob::holdsNothing);
    assertThat(job.scores()).hasSize(32);
  }

  @Test
  void anAssetThatIsDefinedAgainIsScoredAgain() {
    job.send(Channel.CONFIG, AssetConfig.DELETED);
    job.send(Channel.CONFIG, config(null, false));
    job.send(Channel.MODEL, first);
    sendOneByOne(HISTORY, 203);
    assertThat(job.scoreValues()).isEqualTo(Pump.scores(model, 203));
  }

  @Test
  void rowsWaitAWeekForAModelAndAStrayAssetThenLeavesNothing() {
    for (int hour = 0; hour < 400; hour++) {
      sendOneByOne(hour, hour + 1);
      job.pass(Duration.ofHours(1));
    }
    assertThat(job.part(Part.WAITING)).hasSize(7 * 24 - 1);
    assertThat(job.cached.timers).hasSize(1);
    job.pass(RowBuffer.LONGEST_WAIT_FOR_A_MODEL);
    assertThat(job.both()).allMatch(MemoryJob::holdsNothing);
  }

  @Test
  void rowsThatWaitForASourceDoNotExpire() {
    job.send(Channel.ROWS, Pump.rows("other", HISTORY, 203, "a"));
    job.send(Channel.CONFIG, config(null, false));
    job.send(Channel.MODEL, first);
    job.pass(RowBuffer.LONGEST_WAIT_FOR_A_MODEL.multipliedBy(2));
    job.send(Channel.ROWS, Pump.rows("g", HISTORY, 203, "b"));
    assertThat(job.scoreValues()).isEqualTo(Pump.scores(model, 203));
  }

  @Test
  void refusedRowsLeaveNothing() {
    job.send(Channel.ROWS, Pump.rows("g", 1_000_000, 1_000_001));
    assertThat(job.both()).allMatch(MemoryJob::holdsNothing);
  }

  @Test
  void rowsAndTheWindowStayBounded() {
    job.send(Channel.ROWS, Pump.rows("g", 0, RowBuffer.MOST_WAITING + 500));
    assertThat(job.part(Part.WAITING)).hasSize(RowBuffer.MOST_WAITING);
    job.send(Channel.MODEL, first);
    job.pass(Duration.ofMinutes(1));
    assertThat(job.part(Part.WAITING)).isEmpty();
    assertThat(job.part(Part.WINDOW)).hasSize(RowBuffer.WINDOW);
  }

  @Test
  void rowsComeBackInTheirOwnOrderWhateverSignalsTheyHave() {
    List<Row> rows =
        Stream.of("abc", "abc", "ab", "cab", "", "abcd", "abcd", "d")
            .map(StateTest::rowOf)
            .toList();
    for (int n = 0; n < rows.size(); n++) {
      new StoredRows(job.cached).put(job.cached, Part.WINDOW, n, rows.get(n));
    }

    StoredRows later = new StoredRows(job.cached);
    for (int n = 0; n < rows.size(); n++) {
      assertThat(later.get(job.cached, Part.WINDOW, n).numbers())
          .containsExactlyEntriesOf(rows.get(n).numbers());
    }
    assertThat(job.cached.part(Part.WINDOW).get(1L).length)
        .isLessThan(job.cached.part(Part.WINDOW).get(3L).length);
  }

  private static Row rowOf(String signals) {
    Map<String, Double> numbers = new LinkedHashMap<>();
    signals.chars().forEach(signal -> numbers.put(Character.toString(signal), signal / 2.0));
    return Row.of(Pump.hour(0), numbers);
  }

  @Test
  void signalsBeyondTheNumberedOnesAreKeptToo() {
    Row wide =
        new Row(
            Pump.hour(0),
            IntStream.range(0, StoredRows.MOST_NUMBERED + 10)
                .boxed()
                .collect(Collectors.toMap(k -> "s" + k, Integer::doubleValue)),
            Map.of("mode", "run"));
    new StoredRows(job.cached).put(job.cached, Part.WINDOW, 0, wide);
    StoredRows later = new StoredRows(job.cached);
    assertThat(later.get(job.cached, Part.WINDOW, 0)).isEqualTo(wide);
    assertThat(later.signals()).isEqualTo(StoredRows.MOST_NUMBERED);
  }
}
