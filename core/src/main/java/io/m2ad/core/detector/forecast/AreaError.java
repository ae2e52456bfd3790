package io.m2ad.core.detector.forecast;

/** The paper's signed measure of how far a sensor is from its forecast over a few rows. */
final class AreaError {
  /** Its reach {@code l} on each side of a row, and so its lag. */
  static final int REACH = 2;

  private AreaError() {}

  /**
   * The trapezoid mean of the residuals from {@code t-l} to {@code t+l}, leaving out missing ones.
   */
  static double of(double[] residuals) {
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
