package io.m2ad.core.calibration;

import org.apache.commons.math3.special.Erf;

/** The logarithm of the standard normal distribution's upper tail, for any distance. */
final class NormalTail {
  /** From here on the series is exact to 1e-11, and well before the tail itself underflows. */
  private static final double FAR = 30;

  private static final double ROOT_TWO = Math.sqrt(2);
  static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

  private NormalTail() {}

  static double logUpper(double z) {
    if (z < FAR) {
      return Math.log(0.5 * Erf.erfc(z / ROOT_TWO));
    }
    double r = 1 / (z * z);
    double series = r * (-1 + r * (3 + r * (-15 + r * 105)));
    return -0.5 * z * z - Math.log(z) - LOG_ROOT_TWO_PI + Math.log1p(series);
  }
}
