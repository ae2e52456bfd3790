package io.m2ad.core.screening;

import io.m2ad.core.series.Medians;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Tells a state of the machine, such as a stop, from a fault of its data. */
final class MachineStates {
  private static final int LONG_RUN = 4;
  private static final int RUNS_OF_A_HABIT = 5;
  private static final double SHARE_OF_A_HABIT = 0.2;

  /** With no other sensor to ask, a value that is commoner than this is believed. */
  private static final double SHARE_WITHOUT_WITNESS = 0.05;

  /** Standard deviations of a mean rank. */
  private static final double BEYOND_CHANCE = 3.5;

  private MachineStates() {}

  /** Whether those rows come as nights and weekends do: often, and for long. */
  static boolean isHabit(Column column, IntPredicate rows) {
    int[] longRuns = Arrays.stream(column.runsOf(rows)).filter(run -> run >= LONG_RUN).toArray();
    return longRuns.length >= RUNS_OF_A_HABIT
        && Arrays.stream(longRuns).sum() >= SHARE_OF_A_HABIT * column.numbers().length;
  }

  /** Whether the machine is really different while the signal has this value. */
  static boolean isState(Column column, double value, List<Column> witnesses) {
    IntPredicate rows = row -> column.values[row] == value;
    int runs = column.runsOf(rows).length;
    int[] during = IntStream.range(0, column.values.length).filter(rows).toArray();
    boolean alone =
        witnesses.stream().noneMatch(other -> other.sensor && !other.signal.equals(column.signal));
    return isHabit(column, rows)
        || (alone && during.length > SHARE_WITHOUT_WITNESS * column.numbers().length)
        || witnesses.stream()
            .filter(other -> !other.signal.equals(column.signal))
            .anyMatch(other -> differs(other.numbersIn(during), other.sorted(), runs));
  }

  /** From the rest of all numbers: by much, or so regularly that chance is no explanation. */
  private static boolean differs(double[] during, double[] allSorted, int runs) {
    if (during.length == 0 || during.length == allSorted.length) {
      return false;
    }
    Arrays.sort(during);
    Remainder otherwise = new Remainder(allSorted, during);
    double low = otherwise.get(otherwise.size() / 20);
    double high = otherwise.get(otherwise.size() - 1 - otherwise.size() / 20);
    double median = Medians.of(during);
    double rank = Arrays.stream(during).map(otherwise::rankOf).average().orElseThrow();
    return Math.max(low - median, median - high) > (high - low) / 4
        || Math.abs(rank - 0.5) * Math.sqrt(12.0 * Math.min(runs, during.length)) > BEYOND_CHANCE;
  }
}
