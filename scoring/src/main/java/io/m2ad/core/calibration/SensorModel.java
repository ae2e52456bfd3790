package io.m2ad.core.calibration;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;

/**
 * One scored signal: its place in the asset, and how its error becomes a p-value.
 *
 * @param largestTerm what a floor under the p-value leaves of {@code -2 log p}
 */
public record SensorModel(
    String signal, SignalPath path, Tail tail, GaussianMixture mixture, double largestTerm) {
  /** {@code -2 log p}, or NaN for a missing error. */
  public double term(double error) {
    if (Double.isNaN(error)) {
      return error;
    }
    double term = Math.abs(2 * mixture.logP(error, tail));
    return term < largestTerm ? term : largestTerm;
  }

  void write(BinaryWriter out) {
    mixture.write(
        out.putString(signal)
            .putString(path.system())
            .putString(path.sensor())
            .putString(tail.name()));
    out.putDouble(largestTerm);
  }

  static SensorModel read(BinaryReader in) {
    return new SensorModel(
        in.getName(),
        new SignalPath(in.getName(), in.getName()),
        Tail.valueOf(in.getString()),
        GaussianMixture.read(in),
        in.getDouble());
  }
}
