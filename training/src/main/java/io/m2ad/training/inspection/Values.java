package io.m2ad.training.inspection;

import io.m2ad.core.detector.Covariate;
import io.m2ad.core.series.Medians;
import io.m2ad.core.series.SignalColumn;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** One signal's numbers in order of time, and the patterns in them. */
final class Values {
  /** A run is as long as this, and so long that chance would give it once in a million rows. */
  private static final int LEAST_STUCK_ROWS = 12;

  private static final double CHANCE = 1e-6;
  private static final int LEAST_FOR_A_PATTERN = 20;

  /**
   * An outlier lies beyond the middle 90 % by this many times their width: over 8 sigma, for
   * Gaussian noise.
   */
  private static final double FAR = 2;

  final double[] sorted;
  final long distinct;
  private final SignalColumn column;
  private final List<Instant> rowTimes;
  private final double[] values;

  /** How many runs of equal values it has, those of a single value too. */
  private final int runs;

  /** Each run of several equal values, from its first index to beyond its last. */
  private final List<int[]> repeats = new ArrayList<>();

  Values(SignalColumn column, List<Instant> rowTimes) {
    this.column = column;
    this.rowTimes = rowTimes;
    this.values = column.numbers();
    this.sorted = column.sortedNumbers();
    int different = 0;
    int ended = 0;
    for (int from = 0, t = 1; t <= values.length; t++) {
      different += t == 1 || sorted[t - 1] != sorted[t - 2] ? 1 : 0;
      if (t == values.length || values[t] != values[from]) {
        ended++;
        if (t - from > 1) {
          repeats.add(new int[] {from, t});
        }
        from = t;
      }
    }
    this.distinct = different;
    this.runs = ended;
  }

  /** Of at least one value. */
  double median() {
    return Medians.of(Arrays.copyOfRange(sorted, (size() - 1) / 2, size() / 2 + 1));
  }

  int size() {
    return values.length;
  }

  boolean hasFewValues() {
    return size() >= LEAST_FOR_A_PATTERN
        && distinct <= Covariate.FEW_VALUES
        && (isHeld()
            || Arrays.stream(values)
                .allMatch(value -> value == Math.rint(value) && Math.abs(value) <= 10));
  }

  /** Whether it mostly stands still, at several levels, like a set point. */
  boolean isHeld() {
    return size() >= LEAST_FOR_A_PATTERN
        && 2 * repeats.stream().filter(run -> run[1] - run[0] >= 4).count() > runs;
  }

  double[] inOrder() {
    return values;
  }

  /** Runs of one value that are far longer than the signal's repeats explain. */
  Stretches stuck() {
    double repeat = (repeats.size() + 0.5) / (runs + 1);
    double least = Math.max(LEAST_STUCK_ROWS, Math.log(CHANCE) / Math.log(repeat));
    Stretches stuck = Stretches.NONE;
    for (int[] run : repeats) {
      if (distinct > 1 && run[1] - run[0] >= least) {
        stuck = stuck.and(timeOf(run[0]), run[1] - run[0]);
      }
    }
    return stuck;
  }

  double at(Instant time) {
    return column.numberIn(Collections.binarySearch(rowTimes, time));
  }

  /** Their times, oldest first. */
  List<Instant> outliers() {
    if (size() < LEAST_FOR_A_PATTERN) {
      return List.of();
    }
    double low = sorted[size() / 20];
    double high = sorted[size() - 1 - size() / 20];
    double margin = FAR * (high - low);
    if (sorted[0] >= low - margin && sorted[size() - 1] <= high + margin) {
      return List.of();
    }
    return IntStream.range(0, size())
        .filter(t -> margin > 0 && (values[t] < low - margin || values[t] > high + margin))
        .mapToObj(this::timeOf)
        .toList();
  }

  private Instant timeOf(int index) {
    return rowTimes.get(column.rowOf(index));
  }
}
