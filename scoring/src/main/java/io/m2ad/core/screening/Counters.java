package io.m2ad.core.screening;

/** Tells running hours, energy totals and line numbers from measurements. */
final class Counters {
  private static final int LEAST_RISES = 20;

  /** A total that starts anew each day rises in each hour of one work shift. */
  private static final int RISES_PER_RESET = 6;

  /** A meter is exchanged now and then. */
  private static final int RISES_PER_OTHER_FALL = 100;

  private Counters() {}

  /** Whether the numbers only count up or down, but for halts and resets. */
  static boolean isCounter(double[] all) {
    // A 0 is a reset, which the next number shows too, or else a dropout.
    double[] numbers = Column.where(all, value -> value != 0);
    return countsUp(numbers) || countsDown(numbers);
  }

  private static boolean countsUp(double[] numbers) {
    int rises = 0;
    int resets = 0;
    int falls = 0;
    for (int t = 1; t < numbers.length; t++) {
      if (numbers[t] > numbers[t - 1]) {
        rises++;
      } else if (numbers[t] < numbers[t - 1]) {
        boolean reset = numbers[t] <= numbers[t - 1] / 2;
        resets += reset ? 1 : 0;
        falls += reset ? 0 : 1;
        if (RISES_PER_RESET * resets + RISES_PER_OTHER_FALL * falls > numbers.length) {
          return false;
        }
      }
    }
    return rises >= LEAST_RISES && rises >= RISES_PER_RESET * resets + RISES_PER_OTHER_FALL * falls;
  }

  /**
   * Much that is measured falls steadily, so it must be by equal steps, like hours to a service.
   */
  private static boolean countsDown(double[] numbers) {
    int equalFalls = 0;
    int others = 0;
    double lastFall = 0;
    for (int t = 1; t < numbers.length; t++) {
      double fall = numbers[t - 1] - numbers[t];
      if (fall > 0 && Math.abs(fall - lastFall) < 1e-6 * fall) {
        equalFalls++;
      } else if (fall != 0) {
        others++;
        if (LEAST_RISES * others > numbers.length) {
          return false;
        }
      }
      lastFall = fall > 0 ? fall : lastFall;
    }
    return equalFalls >= LEAST_RISES * Math.max(1, others);
  }
}
