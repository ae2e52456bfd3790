package io.m2ad.lifecycle.diagnosis;

import io.m2ad.lifecycle.diagnosis.Observation.Reading;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * A sensor's change from one row to the next, which is far more than its usual ones and has lasted.
 *
 * @param after from the first row at the new level
 */
record Jump(String signal, double size, List<Observation> before, List<Observation> after) {
  private static final int LEAST_BEFORE = 12;

  /** The rows on either side that show its level. */
  private static final int NEAR = 3;

  private static final double BANDS = 3;
  private static final double USUAL_STEPS = 2;

  /** Two sensors move together if they correlate so closely. */
  private static final double CLOSE = 0.8;

  /** The largest in the rows, if they have one. */
  static Optional<Jump> in(String signal, List<Observation> rows) {
    Trace trace = Trace.of(signal, rows);
    return IntStream.range(LEAST_BEFORE, rows.size())
        .mapToObj(
            at ->
                new Jump(
                    signal,
                    trace.observed(at) - trace.observed(at - 1),
                    rows.subList(0, at),
                    rows.subList(at, rows.size())))
        .max(Comparator.comparingDouble(jump -> Math.abs(jump.size)))
        .filter(Jump::standsOut);
  }

  private boolean standsOut() {
    Trace earlier = Trace.of(signal, before);
    double lasting = change(signal) / size;
    return Math.abs(size) > BANDS * earlier.band()
        && Math.abs(size) > USUAL_STEPS * earlier.step(0.9)
        && lasting > 0.7
        && lasting < 1.3;
  }

  boolean isSettled() {
    return after.size() >= NEAR;
  }

  /** How far a sensor's level moved at the jump. */
  double change(String sensor) {
    return Trace.of(sensor, after.subList(0, Math.min(NEAR, after.size())))
            .median(Reading::observed)
        - Trace.of(sensor, before.subList(before.size() - NEAR, before.size()))
            .median(Reading::observed);
  }

  /** Whether another sensor made a step of its own in these rows. */
  boolean isSharedBy(String other) {
    Trace earlier = Trace.of(other, before.subList(0, before.size() - 1));
    Trace across =
        Trace.of(
            other,
            List.of(
                before.get(before.size() - 2),
                before.get(before.size() - 1),
                after.get(0),
                after.get(Math.min(1, after.size() - 1))));
    return across.step(1) > Math.max(earlier.band(), 1.5 * earlier.step(1));
  }

  /** Whether another sensor has moved with this one so far, and did not follow the jump. */
  boolean isContradictedBy(String other) {
    SimpleRegression line = new SimpleRegression();
    for (Observation row : before) {
      Reading own = row.sensors().get(signal);
      Reading theirs = row.sensors().get(other);
      if (own != null && theirs != null) {
        line.addData(own.observed(), theirs.observed());
      }
    }
    double due = line.getSlope() * size;
    return line.getN() >= LEAST_BEFORE
        && Math.abs(line.getR()) >= CLOSE
        && Math.abs(due) > USUAL_STEPS * Trace.of(other, before).band()
        && change(other) / due < 1 / 3.0;
  }
}
