package io.m2ad.core.model;

import io.m2ad.core.baseline.Level;
import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;

/**
 * One sensor's part in a row's score.
 *
 * @param share of the score, from 0 to 1
 * @param expected the detector's own value, to which {@code level} may add an offset
 * @param error the detector's raw error, in units of half the sensor's training range
 */
public record SensorScore(
    String signal,
    String system,
    double share,
    double observed,
    double expected,
    double error,
    Level level) {
  void write(BinaryWriter out) {
    level.write(
        out.putString(signal)
            .putString(system)
            .putDouble(share)
            .putDouble(observed)
            .putDouble(expected)
            .putDouble(error));
  }

  static SensorScore read(BinaryReader in) {
    return new SensorScore(
        in.getString(),
        in.getString(),
        in.getDouble(),
        in.getDouble(),
        in.getDouble(),
        in.getDouble(),
        Level.read(in));
  }
}
