package io.m2ad.core.detector.forecast;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import java.util.Arrays;

/** Maps a sensor's training range to (-1, 1). */
public record SensorScale(String signal, double centre, double halfRange) {
  /** Far beyond any real reading, and small enough that no square or sum overflows. */
  private static final double FARTHEST = 1e6;

  /**
   * From the training values, where NaN is a missing one. A constant is measured by its own size.
   */
  public static SensorScale of(String signal, double[] values) {
    var range = Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
    double centre = range.getMin() / 2 + range.getMax() / 2;
    double half = range.getMax() / 2 - range.getMin() / 2;
    return new SensorScale(signal, centre, half > 0 ? half : Math.max(1, Math.abs(centre)));
  }

  public double scale(double value) {
    return Math.max(-FARTHEST, Math.min(FARTHEST, (value - centre) / halfRange));
  }

  double unscale(double scaled) {
    return Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, centre + scaled * halfRange));
  }

  void write(BinaryWriter out) {
    out.putString(signal).putDouble(centre).putDouble(halfRange);
  }

  static SensorScale read(BinaryReader in) {
    return new SensorScale(in.getString(), in.getDouble(), in.getDouble());
  }
}
