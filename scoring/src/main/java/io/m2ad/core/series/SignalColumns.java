package io.m2ad.core.series;

import java.time.Instant;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A {@link Series} signal by signal. Work on whole signals is many times faster so, as it looks up
 * no name for a value.
 *
 * @param times of the rows, in order
 * @param signals those that have a value, in name order
 */
public record SignalColumns(
    Interval interval, List<Instant> times, SortedMap<String, SignalColumn> signals) {
  public SignalColumns {
    times = List.copyOf(times);
    signals = new TreeMap<>(signals);
    signals.values().removeIf(SignalColumn::isEmpty);
    signals = Collections.unmodifiableSortedMap(signals);
  }

  public static SignalColumns of(Series series) {
    Map<String, SignalColumn.Builder> builders = new HashMap<>();
    for (int t = 0; t < series.rows().size(); t++) {
      int index = t;
      Row row = series.rows().get(t);
      row.numbers().forEach((signal, number) -> builderOf(signal, builders).add(index, number));
      row.texts().forEach((signal, word) -> builderOf(signal, builders).add(index, word));
    }
    SortedMap<String, SignalColumn> signals = new TreeMap<>();
    builders.forEach((signal, builder) -> signals.put(signal, builder.build()));
    return new SignalColumns(
        series.interval(), series.rows().stream().map(Row::time).toList(), signals);
  }

  private static SignalColumn.Builder builderOf(
      String signal, Map<String, SignalColumn.Builder> builders) {
    return builders.computeIfAbsent(signal, any -> new SignalColumn.Builder());
  }

  public int rows() {
    return times.size();
  }

  /** Empty for a signal that has no value. */
  public SignalColumn column(String signal) {
    return signals.getOrDefault(signal, SignalColumn.EMPTY);
  }

  /** How many rows have a number of any of these signals. */
  public int rowsWithNumbers(List<String> names) {
    BitSet rows = new BitSet();
    for (int k = 0; k < names.size() && rows.nextClearBit(0) < rows(); k++) {
      SignalColumn column = column(names.get(k));
      for (int i = 0; i < column.numbers().length; i++) {
        rows.set(column.rowOf(i));
      }
    }
    return rows.cardinality();
  }
}
