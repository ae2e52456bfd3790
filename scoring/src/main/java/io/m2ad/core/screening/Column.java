package io.m2ad.core.screening;

import io.m2ad.core.series.Medians;
import io.m2ad.core.series.SignalColumn;
import io.m2ad.core.series.Sorting;
import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One signal of a history while it is being cleaned. */
final class Column {
  /** A 0 is out of a signal's reach if it is this many of its usual steps from any other value. */
  private static final double STEPS_TO_ZERO = 4;

  private static final double RANGES_TO_ZERO = 0.1;

  final String signal;
  final boolean sensor;

  /** By row; NaN where it has no number, or that was taken out. */
  final double[] values;

  /** By row; why its number was taken out. Null while none was. */
  private @Nullable Flaw @Nullable [] flaws;

  // What follows from the values is kept until one is taken out, as most signals lose none.
  private double @Nullable [] numbers;
  private double @Nullable [] sorted;
  private double @Nullable [] different;
  private @Nullable Boolean farFromZero;

  Column(String signal, boolean sensor, SignalColumn history, int rows) {
    this(signal, sensor, history.byRow(rows));
    this.numbers = history.numbers();
    this.sorted = history.sortedNumbers();
  }

  private Column(String signal, boolean sensor, double[] values) {
    this.signal = signal;
    this.sensor = sensor;
    this.values = values;
  }

  /** The same values, with no flaws. */
  Column copy() {
    return new Column(signal, sensor, values.clone());
  }

  boolean isFlawed() {
    return flaws != null;
  }

  @Nullable Flaw flawAt(int row) {
    return flaws == null ? null : flaws[row];
  }

  boolean has(int row) {
    return !Double.isNaN(values[row]);
  }

  /** In order of time. Not to be changed. */
  double[] numbers() {
    if (numbers == null) {
      numbers = where(values, value -> !Double.isNaN(value));
    }
    return numbers;
  }

  /** Not to be changed. */
  double[] sorted() {
    if (sorted == null) {
      sorted = Sorting.copyOf(numbers());
    }
    return sorted;
  }

  /** Sorted, and each value once. Not to be changed. */
  double[] different() {
    if (different == null) {
      double[] all = sorted();
      double[] found = new double[all.length];
      int count = 0;
      for (int i = 0; i < all.length; i++) {
        if (i == 0 || all[i] != all[i - 1]) {
          found[count++] = all[i];
        }
      }
      different = count == all.length ? all : Arrays.copyOf(found, count);
    }
    return different;
  }

  double[] numbersIn(int[] rows) {
    return Arrays.stream(rows).filter(this::has).mapToDouble(row -> values[row]).toArray();
  }

  /** A stream takes several times as long. If all pass, they are not copied. */
  static double[] where(double[] values, DoublePredicate test) {
    int count = 0;
    for (double value : values) {
      count += test.test(value) ? 1 : 0;
    }
    if (count == values.length) {
      return values;
    }
    double[] found = new double[count];
    for (int i = 0, next = 0; next < count; i++) {
      if (test.test(values[i])) {
        found[next++] = values[i];
      }
    }
    return found;
  }

  boolean hasZero() {
    return Arrays.binarySearch(sorted(), 0.0) >= 0 || Arrays.binarySearch(sorted(), -0.0) >= 0;
  }

  void remove(int row, Flaw flaw) {
    if (flaws == null) {
      flaws = new Flaw[values.length];
    }
    values[row] = Double.NaN;
    flaws[row] = flaw;
    numbers = null;
    sorted = null;
    different = null;
    farFromZero = null;
  }

  void removeAll(double value, Flaw flaw) {
    for (int row = 0; row < values.length; row++) {
      if (values[row] == value) {
        remove(row, flaw);
      }
    }
  }

  /** The lengths of the runs of those rows. Rows that never had a number do not end a run. */
  int[] runsOf(IntPredicate rows) {
    IntStream.Builder runs = IntStream.builder();
    int run = 0;
    for (int row = 0; row <= values.length; row++) {
      if (row < values.length && rows.test(row)) {
        run++;
      } else if (run > 0 && (row == values.length || has(row))) {
        runs.add(run);
        run = 0;
      }
    }
    return runs.build().toArray();
  }

  /** Whether its other values vary, and keep so far from 0 that it could only jump there. */
  boolean isFarFromZero() {
    if (farFromZero == null) {
      double[] range = hasZero() ? where(sorted(), value -> value != 0) : sorted();
      farFromZero = range.length > 0 && isFarFromZero(range[0], range[range.length - 1]);
    }
    return farFromZero;
  }

  private boolean isFarFromZero(double least, double greatest) {
    double distance = Math.max(least, -greatest);
    return distance > RANGES_TO_ZERO * (greatest - least)
        && exceedsUsualSteps(distance, where(numbers(), value -> value != 0));
  }

  /** A count says on which side the median step lies, so that the steps are seldom sorted. */
  private static boolean exceedsUsualSteps(double distance, double[] numbers) {
    double[] steps = new double[numbers.length];
    int count = 0;
    int small = 0;
    for (int t = 1; t < numbers.length; t++) {
      double step = Math.abs(numbers[t] - numbers[t - 1]);
      if (step > 0) {
        steps[count++] = step;
        small += distance > STEPS_TO_ZERO * step ? 1 : 0;
      }
    }
    return (count > 0 && 2 * small == count)
        ? distance > STEPS_TO_ZERO * Medians.of(Arrays.copyOf(steps, count))
        : 2 * small > count;
  }
}
