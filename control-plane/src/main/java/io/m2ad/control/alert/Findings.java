package io.m2ad.control.alert;

import io.m2ad.lifecycle.diagnosis.Diagnosis;
import io.m2ad.lifecycle.diagnosis.ErrorTrend;
import io.m2ad.lifecycle.diagnosis.Observation;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What the stored scores show of an anomaly.
 *
 * @param asOf the newest scored row
 * @param latest the newest of the alert's rows in which the machine ran and its first sensor was
 *     read; null if there is none
 */
public record Findings(Instant asOf, @Nullable Latest latest) {
  /**
   * That row, and what led up to it.
   *
   * @param underLoad whether its mode is one of several loads
   * @param level the highest score over its threshold in the newest running rows
   * @param furthest of its first sensor, the reading that was furthest from expected
   */
  public record Latest(
      Observation row,
      Since since,
      boolean underLoad,
      double level,
      @Nullable ErrorTrend trend,
      Diagnosis diagnosis,
      Observation.Reading furthest) {
    /** Null also for a failing sensor, whose errors follow the load and not the machine's state. */
    @Nullable ErrorTrend trueTrend() {
      return diagnosis.sign().source() == Diagnosis.Source.SENSOR ? null : trend;
    }
  }

  /** What has come after that row. */
  public enum Since {
    NOTHING,
    /** Rows in which the machine stood still, or was in maintenance. */
    REST,
    /** Running rows without the sensor. */
    SILENCE
  }
}
