package io.m2ad.core.detector;

import java.time.Instant;

/**
 * What a detector says of one row. Each array is in the order of its sensors, with NaN for a sensor
 * that the row lacks.
 *
 * @param observed in the sensor's own unit, as is {@code expected}
 * @param errors raw, neither smoothed nor re-based, in units of half the sensor's training range;
 *     signed if the detector can tell above from below
 */
public record SensorErrors(Instant time, double[] observed, double[] expected, double[] errors) {}
