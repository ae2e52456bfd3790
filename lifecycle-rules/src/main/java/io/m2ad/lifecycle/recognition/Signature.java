package io.m2ad.lifecycle.recognition;

import io.m2ad.lifecycle.recognition.FaultPattern.Stage;
import java.util.HashMap;
import java.util.Map;

/** The sensors that stand out in some rows: each by how far it is off, and by how it swings. */
final class Signature {
  /** A healthy sensor has about this mean distance, and this deviation. */
  private static final double USUAL_SHIFT = 0.25;

  private static final double USUAL_SWING = 0.45;

  /** The mean of one row strays further by this, and that of more rows by less. */
  private static final double CHANCE_OF_A_ROW = 0.5;

  private final Map<String, Mark> marks = new HashMap<>();
  private final double length;

  private record Mark(double shift, double swing) {
    double times(Mark other) {
      return shift * other.shift + swing * other.swing;
    }
  }

  Signature(Stage rows) {
    rows.sensors()
        .forEach(
            (sensor, sums) -> {
              double chance = USUAL_SHIFT + CHANCE_OF_A_ROW / Math.sqrt(sums.count());
              double shift = Math.max(0, Math.abs(sums.mean()) - chance);
              double swing = Math.max(0, sums.deviation() - USUAL_SWING);
              if (shift > 0 || swing > 0) {
                marks.put(sensor, new Mark(Math.copySign(shift, sums.mean()), swing));
              }
            });
    length = Math.sqrt(marks.values().stream().mapToDouble(mark -> mark.times(mark)).sum());
  }

  /** The cosine of the angle between the two: 1 if they differ in size alone. */
  double similarityTo(Signature other) {
    double product = 0;
    for (Map.Entry<String, Mark> own : marks.entrySet()) {
      Mark theirs = other.marks.get(own.getKey());
      product += theirs == null ? 0 : theirs.times(own.getValue());
    }
    return product == 0 ? 0 : Math.min(1, product / (length * other.length));
  }
}
