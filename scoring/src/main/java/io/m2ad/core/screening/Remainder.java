package io.m2ad.core.screening;

/**
 * Sorted numbers without some of them. It copies nothing, since each suspect value asks this of
 * every other signal.
 */
final class Remainder {
  private final double[] all;
  private final double[] without;

  /** Both are sorted, and the second is a part of the first. */
  Remainder(double[] all, double[] without) {
    this.all = all;
    this.without = without;
  }

  int size() {
    return all.length - without.length;
  }

  double get(int index) {
    int at = index;
    for (int i = 0; i < without.length && without[i] <= all[at]; i++) {
      at++;
    }
    return all[at];
  }

  /** The share of smaller values, with equal ones as halves. */
  double rankOf(double value) {
    return (below(value) + below(Math.nextUp(value))) / (2.0 * size());
  }

  private int below(double value) {
    return below(value, all) - below(value, without);
  }

  private static int below(double value, double[] sorted) {
    int from = 0;
    int to = sorted.length;
    while (from < to) {
      int middle = (from + to) >>> 1;
      if (sorted[middle] < value) {
        from = middle + 1;
      } else {
        to = middle;
      }
    }
    return from;
  }
}
