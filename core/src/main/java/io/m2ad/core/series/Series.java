package io.m2ad.core.series;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** An asset's rows in order of time, at most one per interval, each stamped with its start. */
public record Series(Interval interval, List<Row> rows) {
  public Series {
    rows = List.copyOf(rows);
    for (int i = 0; i < rows.size(); i++) {
      Instant time = rows.get(i).time();
      if (!interval.start(time).equals(time) || (i > 0 && !time.isAfter(rows.get(i - 1).time()))) {
        throw new IllegalArgumentException(
            "the row at " + time + " is out of order or off the interval");
      }
    }
  }

  /** Takes medians per interval of readings in any order. */
  public static Series ofReadings(List<Row> readings, Interval interval) {
    SortedMap<Instant, List<Row>> groups = new TreeMap<>();
    for (Row reading : readings) {
      groups
          .computeIfAbsent(interval.start(reading.time()), start -> new ArrayList<>(1))
          .add(reading);
    }
    List<Row> rows = new ArrayList<>(groups.size());
    groups.forEach(
        (start, group) -> {
          Medians medians = new Medians();
          group.forEach(medians::add);
          rows.add(medians.toRow(start));
        });
    return new Series(interval, rows);
  }

  /** The usual distance between readings, to the second; empty if there are not two times. */
  public static Optional<Interval> spacingOf(List<Row> readings) {
    long[] times =
        readings.stream().mapToLong(row -> row.time().toEpochMilli()).sorted().distinct().toArray();
    if (times.length < 2) {
      return Optional.empty();
    }
    long[] steps =
        IntStream.range(1, times.length).mapToLong(i -> times[i] - times[i - 1]).sorted().toArray();
    long seconds = Math.max(1, Math.round(steps[(steps.length - 1) / 2] / 1000.0));
    return Optional.of(new Interval(Duration.ofSeconds(seconds)));
  }

  /** Every signal that has a value, in name order. */
  public Set<String> signals() {
    Set<String> signals = new TreeSet<>();
    for (Row row : rows) {
      signals.addAll(row.numbers().keySet());
      signals.addAll(row.texts().keySet());
    }
    return signals;
  }

  /** A signal's numbers, with NaN where a row has none. */
  public double[] column(String signal) {
    return rows.stream().mapToDouble(row -> row.number(signal)).toArray();
  }
}
