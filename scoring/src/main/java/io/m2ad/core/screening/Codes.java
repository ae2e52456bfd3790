package io.m2ad.core.screening;

import io.m2ad.core.series.KnownCodes;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the values of a signal that lie apart from all its measurements. Each value counts once, so
 * that a frequent code does not widen the middle.
 */
final class Codes {
  /** With more different values out there, the signal has spikes, or a second level. */
  private static final int MOST_OUT_THERE = 5;

  private static final int LEAST_DIFFERENT_VALUES = 8;

  /** A value is apart from this many widths of the signal's middle values on. */
  private static final double APART = 3;

  /** From this many on, to be seen twice is enough, even in a coarse signal. */
  private static final double FAR_APART = 30;

  private Codes() {}

  /** The well-known codes among the numbers. */
  static List<Double> known(Column column) {
    double[] different = column.different();
    double[] candidates = KnownCodes.among(different);
    if (candidates.length == 0) {
      return List.of();
    }
    double[] others = Column.where(different, value -> Arrays.binarySearch(candidates, value) < 0);
    return Arrays.stream(candidates)
        .filter(
            value ->
                others.length == 0
                    ? KnownCodes.isPlain(value)
                    : KnownCodes.isCode(value, low(others), high(others)) && isAlone(value, others))
        .boxed()
        .toList();
  }

  /** The numbers that no sensor with the others could give. */
  static List<Double> impossible(Column column) {
    double[] different = column.different();
    if (different.length <= LEAST_DIFFERENT_VALUES) {
      return List.of();
    }
    double low = low(different);
    double high = high(different);
    // Only one that lies beyond all possible ones counts, and then an end is impossible too.
    if (!KnownCodes.isImpossible(different[0], low, high)
        && !KnownCodes.isImpossible(different[different.length - 1], low, high)) {
      return List.of();
    }
    // A signal that rises through the numbers between is seldom high, and no code is in it.
    double[] others = Column.where(different, value -> !KnownCodes.isImpossible(value, low, high));
    return Arrays.stream(different)
        .filter(value -> value < others[0] || value > others[others.length - 1])
        .filter(
            value ->
                Math.abs(value) > 2 * Math.abs(value < 0 ? others[0] : others[others.length - 1]))
        .boxed()
        .toList();
  }

  /** The values besides 0 that come again exactly, and far from all others. */
  static List<Double> repeatedApart(Column column) {
    double[] different = column.different();
    // The middle values are not apart.
    int trimmed = trimmed(different);
    return IntStream.concat(
            IntStream.range(0, trimmed),
            IntStream.range(different.length - trimmed, different.length))
        .mapToObj(i -> different[i])
        .filter(value -> value != 0 && isRepeatedApart(value, different, column.numbers()))
        .toList();
  }

  private static boolean isRepeatedApart(double value, double[] different, double[] numbers) {
    double low = low(different);
    double high = high(different);
    double widths = Math.max(low - value, value - high) / (high - low);
    if (widths < (different.length > LEAST_DIFFERENT_VALUES ? APART : FAR_APART)
        || !isAlone(value, different)) {
      return false;
    }
    long count = Arrays.stream(numbers).filter(number -> number == value).count();
    return count >= (widths < FAR_APART ? 3 : 2) && 2 * count < numbers.length;
  }

  /** Whether few values lie beyond halfway to it, and none near it. */
  private static boolean isAlone(double value, double[] different) {
    double edge = value < low(different) ? low(different) : high(different);
    double distance = Math.abs(value - edge);
    double[] outThere =
        Arrays.stream(different)
            .filter(other -> other != value && (other - edge) / (value - edge) > 0.5)
            .limit(MOST_OUT_THERE)
            .toArray();
    return outThere.length < MOST_OUT_THERE
        && Arrays.stream(outThere).allMatch(other -> Math.abs(other - value) > distance / 10);
  }

  private static double low(double[] different) {
    return different[trimmed(different)];
  }

  private static double high(double[] different) {
    return different[different.length - 1 - trimmed(different)];
  }

  private static int trimmed(double[] different) {
    return different.length < 4 ? 0 : 1 + different.length / 20;
  }
}
