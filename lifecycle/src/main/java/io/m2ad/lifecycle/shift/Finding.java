package io.m2ad.lifecycle.shift;

import java.time.Instant;
import java.util.List;

/**
 * What the shift test found.
 *
 * @param since the first row at which a sensor's errors were unusual
 * @param levelFrom the first row of the present levels; {@code since} if they came gradually
 * @param afterMaintenance whether the levels changed with recorded maintenance
 * @param sensors those that moved, farthest first
 */
public record Finding(
    Course course,
    Instant since,
    Instant levelFrom,
    boolean afterMaintenance,
    List<Moved> sensors) {
  /**
   * One sensor, in the newest window.
   *
   * @param errorRatio the size of its errors over that in training
   * @param offset its mean distance from what was expected, in its own unit
   * @param minor whether its errors are within what is forgiven as drift
   */
  public record Moved(
      String signal, Course course, double errorRatio, double offset, boolean minor) {}

  /** A step disturbs the forecasts of other sensors, so minor ones count only if all are. */
  public List<String> mainSignals() {
    List<String> major = sensors.stream().filter(moved -> !moved.minor).map(Moved::signal).toList();
    return major.isEmpty() ? signals() : major;
  }

  public List<String> signals() {
    return sensors.stream().map(Moved::signal).toList();
  }
}
