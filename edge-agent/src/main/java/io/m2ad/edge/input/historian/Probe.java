package io.m2ad.edge.input.historian;

import static io.m2ad.core.BadInputException.quote;

import io.m2ad.edge.input.Reading;
import io.m2ad.edge.input.Target;
import io.m2ad.protocol.RowsMessage;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** For {@code --check}: looks back from the present until it has a reading of each signal. */
final class Probe {
  private static final long FIRST_SPAN = Duration.ofMinutes(1).toMillis();
  private static final long FARTHEST = Duration.ofDays(30).toMillis();
  private static final long WIDEST_ZONE = Duration.ofHours(15).toMillis();

  /** Once it has any reading, it looks no longer than this for the others. */
  private static final long PATIENCE_NANOS = Duration.ofSeconds(3).toNanos();

  private final HistorianSettings settings;
  private final Fetcher fetcher;
  private final List<Reading> readings = new ArrayList<>();
  private final Set<String> faults = new LinkedHashSet<>();
  private final Set<String> unlisted = new LinkedHashSet<>();
  private final Set<String> badCodes = new LinkedHashSet<>();
  private final List<String> notes = new ArrayList<>();

  Probe(HistorianSettings settings, Fetcher fetcher) {
    this.settings = settings;
    this.fetcher = fetcher;
  }

  Batch run(long clock) throws IOException, InterruptedException {
    long now = Span.whole(clock);
    long from = lookBack(now);
    List<String> lacking = lacking();
    if (readings.isEmpty() || !lacking.isEmpty()) {
      notes.add("it has looked back to " + Instant.ofEpochMilli(from));
      if (!unlisted.isEmpty()) {
        notes.add(
            "the answers have tags or columns that no signal takes: "
                + Columns.listed(unlisted.stream()));
      }
    }
    if (!badCodes.isEmpty()) {
      notes.add(
          "these qualities count as bad: %s; list the good ones under \"good\""
              .formatted(Columns.listed(badCodes.stream())));
    }
    lookAhead(now);
    List<String> found =
        new ArrayList<>(faults.stream().map(cause -> "rows are left out: " + cause).toList());
    if (settings.findsAssets()) {
      lacking.forEach(signal -> found.add("no machine has had a reading of " + quote(signal)));
    }
    return new Batch(
        new Seen(Map.of()).newAmong(readings),
        found,
        notes,
        Map.of(),
        false,
        now,
        null,
        null,
        null);
  }

  /** Says how far it has come. */
  private long lookBack(long now) throws IOException, InterruptedException {
    long began = System.nanoTime();
    long farthest = Math.min(settings.schedule.start(now), now - FARTHEST);
    long length = settings.takesSpan ? FIRST_SPAN : now - farthest;
    long to = now;
    while (to > farthest
        && (readings.isEmpty()
            || (!lacking().isEmpty()
                && readings.size() < Answer.MOST_READINGS
                && System.nanoTime() - began < PATIENCE_NANOS))) {
      Span span = new Span(Math.max(farthest, to - length), to);
      try {
        Answer answer = fetcher.fetch(span);
        readings.addAll(0, answer.readings.stream().map(Reading::asStored).toList());
        faults.addAll(answer.faults);
        unlisted.addAll(answer.unlisted);
        badCodes.addAll(answer.badCodes);
        to = span.from();
        length *= answer.fullness() < 0.1 ? 4 : 1;
      } catch (TooMuchException e) {
        length = Span.whole(span.length() / 8);
        if (e.slow || length == 0) {
          throw e;
        }
      }
    }
    return to;
  }

  /** The agent asks only for the past, so it would never notice times that are hours ahead. */
  private void lookAhead(long now) throws IOException, InterruptedException {
    try {
      if (fetcher
          .fetch(new Span(now + RowsMessage.CLOCK_SLACK.toMillis(), now + WIDEST_ZONE))
          .readings
          .isEmpty()) {
        return;
      }
    } catch (TooMuchException e) {
      if (e.slow) {
        throw e;
      }
    }
    notes.add(
        "some rows have times in the future; if they are local times, set \"zone\" to their time"
            + " zone");
  }

  private List<String> lacking() {
    Set<List<String>> heard =
        readings.stream().map(reading -> keyOf(reading.target())).collect(Collectors.toSet());
    return settings.signals.listed().values().stream()
        .filter(target -> !heard.contains(keyOf(target)))
        .map(Target::signal)
        .toList();
  }

  private List<String> keyOf(Target target) {
    return List.of(settings.findsAssets() ? "" : target.asset(), target.signal());
  }
}
