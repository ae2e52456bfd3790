package io.m2ad.edge.input.historian;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.edge.input.Reading;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * How far an input has read. Times are milliseconds since 1970.
 *
 * @param origin where its history starts
 * @param settled earlier times are not read again
 * @param newest the time of the newest reading that it has handed over, or {@link #NONE} until one
 *     was good
 * @param earlier what is left to read of a history whose start was moved back
 */
record Place(long origin, long settled, long newest, Span earlier) {
  static final long NONE = Long.MIN_VALUE;

  private static final String PART = "place";
  private static final int VERSION = 1;

  /** How long a historian may be behind with all of its rows, as a replica or a nightly copy is. */
  private static final long LONGEST_LAG = Duration.ofDays(7).toMillis();

  /**
   * One that has never had a good reading starts again, so that a wrong query uses up no history.
   * Throws {@link IllegalStateException} if what was saved cannot be read.
   */
  static Place of(Map<String, byte[]> saved, Schedule schedule, long now) {
    long start = schedule.start(now);
    byte[] bytes = saved.get(PART);
    if (bytes == null) {
      return at(start);
    }
    BinaryReader in = new BinaryReader(bytes);
    in.expectVersion(VERSION, "the input's saved place");
    Place place =
        new Place(in.getLong(), in.getLong(), in.getLong(), new Span(in.getLong(), in.getLong()));
    if (place.newest == NONE) {
      return at(schedule.from() == null ? Math.min(start, place.origin) : start);
    }
    return schedule.from() == null
        ? place
        : new Place(
            place.origin,
            Math.max(place.settled, start),
            place.newest,
            new Span(Math.max(place.earlier.from(), start), place.earlier.to()));
  }

  private static Place at(long start) {
    return new Place(start, start, NONE, new Span(start, start));
  }

  void saveTo(Map<String, byte[]> parts) {
    parts.put(
        PART,
        new BinaryWriter()
            .putInt(VERSION)
            .putLong(origin)
            .putLong(settled)
            .putLong(newest)
            .putLong(earlier.from())
            .putLong(earlier.to())
            .toBytes());
  }

  boolean hasEarlier() {
    return earlier.length() > 0;
  }

  /**
   * With what lies between a new start and the old one to be read, once no such stretch is left.
   */
  Place startingAt(long start) {
    return start >= origin || hasEarlier()
        ? this
        : new Place(start, settled, newest, new Span(start, origin));
  }

  /** After a clock that was ahead. Nothing has been handed over since the newest reading. */
  Place notAfter(long now) {
    long back = newest == NONE ? origin : Math.max(origin, Span.whole(newest) + Span.SECOND);
    return settled > now && back < settled ? settledAt(back) : this;
  }

  Place earlierReadTo(long time) {
    return new Place(origin, settled, newest, new Span(time, earlier.to()));
  }

  Place having(List<Reading> inOrder) {
    return inOrder.isEmpty() || (newest == NONE && inOrder.stream().allMatch(Seen::isBad))
        ? this
        : new Place(
            origin, settled, Math.max(newest, inOrder.get(inOrder.size() - 1).time()), earlier);
  }

  /** The look-back counts from the newest row, so a historian that is behind loses nothing. */
  Place readTo(long time, long newestRow, Duration lookBack) {
    long reached = Math.max(newestRow, time - LONGEST_LAG);
    return settledAt(Math.max(settled, Span.whole(reached - lookBack.toMillis())));
  }

  Place settledAt(long time) {
    return new Place(origin, time, newest, earlier);
  }
}
