package io.m2ad.core.estimate;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;

/**
 * Gives the levels an error for a sensor that a row lacks. One that reports now and then keeps its
 * last error; after that, its long level stands in, so that an outage changes nothing.
 */
final class GapFiller {

  private final float[] usualGaps;

  /** Rows. Below zero for a sensor that is back, and whose running average has begun anew. */
  private float[] absentFor;

  GapFiller(float[] usualGaps) {
    this.usualGaps = usualGaps;
    this.absentFor = new float[usualGaps.length];
  }

  /** Whether the latest row had the sensor, or lacks it only as usual. */
  boolean covers(int sensor) {
    return absentFor[sensor] <= usualGaps[sensor];
  }

  /** Whether the sensor's running average has too few rows behind it, after an unusual gap. */
  boolean isAverageNew(int sensor) {
    return !covers(sensor) || absentFor[sensor] < 0;
  }

  void add(float[] errors, Levels levels) {
    float[] whole = errors;
    for (int k = 0; k < absentFor.length; k++) {
      if (Float.isNaN(errors[k])) {
        absentFor[k] = Math.max(0, absentFor[k]) + 1;
      } else {
        absentFor[k] = covers(k) ? Math.min(0, absentFor[k] + 1) : 1 - Inputs.ROWS_IN_AVERAGE;
      }
      if (absentFor[k] > 0) {
        float[] standIn = covers(k) ? levels.newest() : levels.at(Levels.LONG);
        whole = whole == errors ? errors.clone() : whole;
        whole[k] = standIn[k];
        whole[absentFor.length + k] = standIn[absentFor.length + k];
      }
    }
    levels.add(whole);
  }

  void save(BinaryWriter out) {
    out.putFloats(absentFor);
  }

  void restore(BinaryReader in) {
    absentFor = in.getFloats();
  }
}
