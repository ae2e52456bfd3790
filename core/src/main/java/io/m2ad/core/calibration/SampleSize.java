package io.m2ad.core.calibration;

import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.moment.Kurtosis;

/** How much a run of correlated rows really tells, and what its being short costs. */
final class SampleSize {
  private static final double LEAST = 8;

  private SampleSize() {}

  /** How many independent values a series is worth, by its correlation from one row to the next. */
  static double independent(double[] series) {
    double mean = StatUtils.mean(series);
    double squares = 0;
    double products = 0;
    for (int t = 0; t < series.length; t++) {
      squares += (series[t] - mean) * (series[t] - mean);
      products += t == 0 ? 0 : (series[t] - mean) * (series[t - 1] - mean);
    }
    double correlation = squares > 0 ? Math.max(0, products / squares) : 0;
    return Math.max(LEAST, series.length * (1 - correlation) / (1 + correlation));
  }

  /**
   * The factor on a threshold whose moments come from these scores: Student's quantile over the
   * normal one. A heavy tail makes a variance less certain, so it lowers the degrees of freedom
   * (Satterthwaite). The factor tends to 1 as history grows.
   */
  static double widening(double[] scores, double significance) {
    double excessKurtosis = Math.max(0, new Kurtosis().evaluate(scores));
    double freedom =
        Double.isNaN(excessKurtosis)
            ? LEAST
            : Math.max(LEAST, 2 * independent(scores) / (2 + excessKurtosis));
    return new TDistribution(null, freedom).inverseCumulativeProbability(1 - significance)
        / new NormalDistribution(null, 0, 1).inverseCumulativeProbability(1 - significance);
  }
}
