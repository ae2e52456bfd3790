package io.m2ad.lifecycle.diagnosis;

import java.time.Instant;
import java.util.Map;

/** A scored row in which the machine ran. */
public record Observation(Instant time, Map<String, Reading> sensors) {
  /**
   * One sensor of it.
   *
   * @param band how far from expected nearly all healthy rows are; 0 if the expected value is a
   *     forecast, which follows the sensor
   * @param share of the row's score
   */
  public record Reading(double observed, double expected, double band, double share) {
    public double error() {
      return observed - expected;
    }
  }
}
