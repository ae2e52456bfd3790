package io.m2ad.core.detector.forecast;

/** The paper's two measures of how far a sensor is from its forecast. */
final class Errors {
  /** The area error's reach {@code l} on each side of a row, and so its lag. */
  static final int REACH = 2;

  private Errors() {}

  /** The next point error: an EWMA of absolute residuals, which starts at the first of them. */
  static double point(double previous, double residual, double weight) {
    double size = Math.abs(residual);
    return Double.isNaN(previous) ? size : previous + weight * (size - previous);
  }

  /**
   * The trapezoid mean of the residuals from {@code t-l} to {@code t+l}, leaving out missing ones.
   */
  static double area(double[] residuals) {
    double sum = 0;
    double weights = 0;
    for (int i = 0; i < residuals.length; i++) {
      if (!Double.isNaN(residuals[i])) {
        double weight = i == 0 || i == residuals.length - 1 ? 0.5 : 1;
        sum += weight * residuals[i];
        weights += weight;
      }
    }
    return sum / weights;
  }
}
