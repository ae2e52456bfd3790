package io.m2ad.core.screening;

import io.m2ad.core.io.Words;
import io.m2ad.core.series.Row;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gathers the flaws of a series, row by row, into findings that a person can read. */
public final class FlawLog {
  private static final int STRETCHES_SHOWN = 3;

  /** Rows that follow each other, from the first to the last. */
  private record Stretch(Instant first, Instant last, int rows) {
    @Override
    public String toString() {
      return rows == 1 ? "at " + first : "from " + first + " to " + last;
    }
  }

  /**
   * @param code 0 unless the flaw is a code
   */
  private record Kind(Flaw flaw, double code) {}

  private record Track(String signal, Kind kind) {}

  private record Shared(Kind kind, List<Stretch> stretches) {}

  /** One flaw of the signals that had it in the same rows. */
  static final class Finding {
    private final Shared shared;
    private final List<String> signals = new ArrayList<>();

    private Finding(Shared shared) {
      this.shared = shared;
    }

    String ofHistory() {
      return described() + "; those values are left out";
    }

    String ofLiveRows() {
      return described()
          + switch (shared.kind.flaw) {
            case CODE, ZERO, IMPOSSIBLE -> "; those values are not scored";
            case FROZEN -> "; once that was clear, their values were not scored";
            case STUCK -> "; those values are still scored, so check the sensor and the machine";
          };
    }

    private String described() {
      List<Stretch> stretches = shared.stretches;
      int more = stretches.size() - STRETCHES_SHOWN;
      boolean one = signals.size() == 1;
      String what =
          switch (shared.kind.flaw) {
            case CODE ->
                (one ? "reads %s" : "read %s").formatted(plain(shared.kind.code))
                    + ", which looks like a code for a missing value,";
            case IMPOSSIBLE ->
                (one ? "has" : "have")
                    + " impossible values, such as the median of a code and a reading,";
            case ZERO -> (one ? "reads" : "read") + " exactly 0, which looks like a dropout,";
            case FROZEN -> (one ? "is" : "are") + " stuck, as in a frozen feed,";
            case STUCK -> (one ? "is" : "are") + " stuck at one value";
          };
      return "%s %s in %s: %s%s"
          .formatted(
              Words.few(signals.stream().map(signal -> '"' + signal + '"').toList()),
              what,
              Words.counted(stretches.stream().mapToLong(Stretch::rows).sum(), "row"),
              String.join(
                  ", ", stretches.stream().limit(STRETCHES_SHOWN).map(Stretch::toString).toList()),
              more > 0 ? " and " + Words.counted(more, "more time") : "");
    }

    private static String plain(double code) {
      return Math.abs(code) < 1e15 ? Words.typed(code) : "" + code;
    }
  }

  private final Map<Track, List<Stretch>> stretches = new LinkedHashMap<>();

  /** For each signal, its newest row with a number. */
  private final Map<String, Instant> previous = new HashMap<>();

  /** For each signal whose newest number is a repeat, those repeats. */
  private final Map<String, Stretch> repeats = new HashMap<>();

  private final Map<String, Double> last = new HashMap<>();

  FlawLog() {}

  /** What a screen finds in these rows, in sentences. */
  public static List<String> describe(Screen screen, List<Row> rows) {
    ScreenStream stream = screen.open();
    FlawLog log = new FlawLog();
    rows.forEach(row -> log.add(row, stream.flawsOf(row)));
    return log.findings().stream().map(Finding::ofLiveRows).toList();
  }

  void add(Row row, Map<String, Flaw> flaws) {
    Instant time = row.time();
    row.numbers()
        .forEach(
            (signal, value) -> {
              if (value.equals(last.put(signal, value))) {
                repeats.merge(signal, new Stretch(time, time, 1), FlawLog::joined);
              } else {
                repeats.remove(signal);
              }
            });
    Stretch now = new Stretch(time, time, 1);
    // A freeze is noticed some rows after it began, which was when its last signal stopped.
    Map<Flaw, Stretch> held = new EnumMap<>(Flaw.class);
    flaws.forEach(
        (signal, flaw) -> {
          if (flaw == Flaw.FROZEN || flaw == Flaw.STUCK) {
            held.merge(
                flaw,
                repeats.getOrDefault(signal, now),
                (one, other) -> one.rows <= other.rows ? one : other);
          }
        });
    flaws.forEach(
        (signal, flaw) -> {
          Track track =
              new Track(signal, new Kind(flaw, flaw == Flaw.CODE ? row.number(signal) : 0));
          List<Stretch> known = stretches.computeIfAbsent(track, any -> new ArrayList<>());
          int newest = known.size() - 1;
          Stretch since = held.get(flaw);
          if (newest >= 0 && known.get(newest).last.equals(previous.get(signal))) {
            known.set(newest, joined(known.get(newest), now));
          } else if (since == null || since.rows >= Repeats.FEWEST) {
            known.add(since == null ? now : since);
          }
        });
    row.numbers().keySet().forEach(signal -> previous.put(signal, time));
  }

  private static Stretch joined(Stretch earlier, Stretch later) {
    return new Stretch(earlier.first, later.last, earlier.rows + later.rows);
  }

  List<Finding> findings() {
    Map<Shared, Finding> findings = new LinkedHashMap<>();
    stretches.forEach(
        (track, its) ->
            findings
                .computeIfAbsent(new Shared(track.kind, its), Finding::new)
                .signals
                .add(track.signal));
    return findings.values().stream().filter(found -> !found.shared.stretches.isEmpty()).toList();
  }
}
