package io.m2ad.core.calibration;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;

/** One scored signal: its place in the asset, and how its error becomes a p-value. */
public record SensorModel(String signal, SignalPath path, Tail tail, GaussianMixture mixture) {
  /** {@code -2 log p}, or NaN for a missing error. */
  public double term(double error) {
    return Double.isNaN(error) ? Double.NaN : Math.abs(2 * mixture.logP(error, tail));
  }

  void write(BinaryWriter out) {
    mixture.write(
        out.putString(signal)
            .putString(path.system())
            .putString(path.sensor())
            .putString(tail.name()));
  }

  static SensorModel read(BinaryReader in) {
    return new SensorModel(
        in.getString(),
        new SignalPath(in.getString(), in.getString()),
        Tail.valueOf(in.getString()),
        GaussianMixture.read(in));
  }
}
