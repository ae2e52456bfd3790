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
   */
  public record Moved(String signal, Course course, double errorRatio, double offset) {}

  public List<String> signals() {
    return sensors.stream().map(Moved::signal).toList();
  }
}
