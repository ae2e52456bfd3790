package io.m2ad.benchmark;

/**
 * What a method says of each test row.
 *
 * @param blame {@code [row][sensor]}: how much each sensor adds; empty if the method names none
 */
record Verdicts(double[] scores, boolean[] flags, double[][] blame) {
  static Verdicts above(double threshold, double[] scores) {
    boolean[] flags = new boolean[scores.length];
    for (int t = 0; t < flags.length; t++) {
      flags[t] = scores[t] > threshold;
    }
    return new Verdicts(scores, flags, new double[0][]);
  }

  Verdicts blaming(double[][] sensors) {
    return new Verdicts(scores, flags, sensors);
  }
}
