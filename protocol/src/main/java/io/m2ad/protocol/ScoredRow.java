package io.m2ad.protocol;

import java.time.Instant;
import java.util.Map;

/** One row's score, as the job publishes it. */
public record ScoredRow(
    String site,
    String asset,
    Instant time,
    double score,
    double threshold,
    double pValue,
    boolean anomalous,
    int modelVersion,
    Map<String, Sensor> sensors) {
  /**
   * One sensor that the row had.
   *
   * @param error the detector's raw error, in units of half the sensor's training range
   * @param baselineOffset what a re-based step adds to the expected value, in the sensor's own unit
   * @param tolerance how many times larger than in training its errors may be
   */
  public record Sensor(
      double observed,
      double expected,
      double error,
      double baselineOffset,
      double tolerance,
      double share) {}
}
