package io.m2ad.edge;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Medians;
import io.m2ad.core.series.Row;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** One asset's intervals that still take readings, and the rule that closes them. */
final class OpenIntervals {
  private static final int MOST_AHEAD = 1000;

  private final Interval interval;
  private final NavigableMap<Instant, Medians> open = new TreeMap<>();

  /** Readings before this time are late. */
  private Instant closedUntil = Instant.EPOCH;

  /** How far one input has read, and when it last gave anything. */
  record Progress(Instant reached, Instant heardAt) {}

  OpenIntervals(Interval interval) {
    this.interval = interval;
  }

  Interval interval() {
    return interval;
  }

  /** Whether a reading from the future may be kept; only so many intervals wait for their time. */
  boolean hasRoomAhead(Row reading, Instant now) {
    return open.containsKey(interval.start(reading.time()))
        || open.tailMap(now).size() < MOST_AHEAD;
  }

  /** Adds a reading, unless its interval has closed. */
  boolean add(Row reading) {
    Instant start = interval.start(reading.time());
    if (start.isBefore(closedUntil)) {
      return false;
    }
    open.computeIfAbsent(start, time -> new Medians()).add(reading);
    return true;
  }

  /**
   * The intervals that are over, oldest first. One is over when each input has read past its end
   * and the grace, or has been quiet for the grace while the clock is past both.
   */
  List<Row> over(List<Progress> inputs, Duration grace, Instant now) {
    Instant complete =
        inputs.stream()
            .map(input -> input.heardAt.plus(grace).isBefore(now) ? now : input.reached)
            .min(Comparator.naturalOrder())
            .orElse(interval.next(now).plus(grace));
    return open.entrySet().stream()
        .takeWhile(entry -> !interval.next(entry.getKey()).plus(grace).isAfter(complete))
        .map(entry -> entry.getValue().toRow(entry.getKey()))
        .toList();
  }

  /** Forgets an interval, once its row is safe elsewhere. */
  void close(Instant start) {
    open.remove(start);
    closedUntil = interval.next(start);
  }

  /** An empty successor with another interval, which takes no reading that this one has used. */
  OpenIntervals continuedAs(Interval other) {
    OpenIntervals next = new OpenIntervals(other);
    next.closedUntil = closedUntil;
    return next;
  }

  void write(BinaryWriter out) {
    out.putLong(interval.length().toSeconds())
        .putInstant(closedUntil)
        .putList(
            open.entrySet(), (entry, o) -> entry.getValue().write(o.putInstant(entry.getKey())));
  }

  static OpenIntervals read(BinaryReader in) {
    OpenIntervals intervals = new OpenIntervals(new Interval(Duration.ofSeconds(in.getLong())));
    intervals.closedUntil = in.getInstant();
    for (int left = in.getInt(); left > 0; left--) {
      intervals.open.put(in.getInstant(), Medians.read(in));
    }
    return intervals;
  }
}
