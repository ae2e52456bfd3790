package io.m2ad.core.series;

import java.util.Arrays;

/** Sorts a signal's numbers as {@link Arrays#sort(double[])} does, but faster. */
public final class Sorting {
  /** With fewer, the counting costs more than it saves. */
  private static final int LEAST_TO_SPREAD = 256;

  private static final int MOST_TO_INSERT = 24;

  private Sorting() {}

  /** Measurements fill their range, so most are near their place once spread over it. */
  public static double[] copyOf(double[] values) {
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      least = Math.min(least, value);
      greatest = Math.max(greatest, value);
    }
    double scale = (values.length - 1) / (greatest - least);
    if (values.length < LEAST_TO_SPREAD || !Double.isFinite(scale) || scale == 0) {
      double[] sorted = values.clone();
      Arrays.sort(sorted);
      return sorted;
    }
    int[] ends = startsOfBuckets(values, least, scale);
    double[] sorted = new double[values.length];
    for (double value : values) {
      sorted[ends[(int) ((value - least) * scale)]++] = value;
    }
    sortBuckets(sorted, ends);
    return sorted;
  }

  private static int[] startsOfBuckets(double[] values, double least, double scale) {
    int[] starts = new int[values.length + 1];
    for (double value : values) {
      starts[(int) ((value - least) * scale) + 1]++;
    }
    for (int i = 1; i < starts.length; i++) {
      starts[i] += starts[i - 1];
    }
    return starts;
  }

  private static void sortBuckets(double[] values, int[] ends) {
    int start = 0;
    for (int end : ends) {
      if (end - start > MOST_TO_INSERT) {
        Arrays.sort(values, start, end);
      }
      start = end;
    }
    for (int i = 1; i < values.length; i++) {
      double value = values[i];
      int at = i;
      for (; at > 0 && Double.compare(values[at - 1], value) > 0; at--) {
        values[at] = values[at - 1];
      }
      values[at] = value;
    }
  }
}
