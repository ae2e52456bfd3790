package io.m2ad.core.estimate;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import java.util.Arrays;

/**
 * How much each track's limits are widened while its estimate is worse than in the history: for
 * inputs that are missing, rounded, or outside all that was seen.
 */
final class LimitWidening {

  /** In deviations of what the missing inputs would have explained. */
  private static final double MISSING = 6;

  /** What is left after a row. The levels remember a poor estimate for as long. */
  private static final double FADING = 0.93;

  private static final double NEGLIGIBLE = 1e-4;

  /** Conditions a whole range outside add this many limits, and this share of a sensor's range. */
  private static final double NOVELTY_LIMITS = 2;

  private static final double NOVELTY_RANGE = 0.3;
  private static final double MOST_NOVELTY = 3;

  private final Estimator estimator;
  private final Rounding rounding;
  private double[] widening;
  private double lastDistance;

  LimitWidening(Estimator estimator) {
    this.estimator = estimator;
    this.rounding = new Rounding(estimator.inputs.signals());
    this.widening = new double[2 * estimator.inputs.sensors()];
  }

  double of(int track) {
    return widening[track];
  }

  /** A track whose error is NaN gives the levels no poor estimate, and so is not widened. */
  void next(double[] terms, float[] errors, Regression regression, double distance) {
    // One wild reading moves no level, so it must not widen the limits either.
    double novelty = Math.min(MOST_NOVELTY, Math.min(distance, lastDistance));
    lastDistance = distance;
    boolean rounded = rounding.next(terms);
    for (int track = 0; track < widening.length; track++) {
      widening[track] = widening[track] < NEGLIGIBLE ? 0 : FADING * widening[track];
    }
    if (rounded || novelty > 0 || regression != estimator.whole) {
      double[] now = new double[widening.length];
      Arrays.setAll(now, track -> forUnknowns(track, regression, novelty));
      for (int signal = 0; rounded && signal < estimator.inputs.signals().size(); signal++) {
        double step = rounding.stepOf(signal);
        for (int track = 0; step > 0 && track < now.length; track++) {
          now[track] += step * Math.abs(regression.coefficient(signal, track));
        }
      }
      Arrays.setAll(
          widening,
          track ->
              Float.isNaN(errors[track]) ? widening[track] : Math.max(widening[track], now[track]));
    }
  }

  private double forUnknowns(int track, Regression regression, double novelty) {
    double limit = estimator.limits.following().get(Levels.MIDDLE).least(track);
    double unexplained = Math.max(0, regression.variance(track) - estimator.whole.variance(track));
    return Math.sqrt(limit * limit + MISSING * MISSING * unexplained)
        - limit
        + novelty * (NOVELTY_LIMITS * limit + NOVELTY_RANGE);
  }

  void save(BinaryWriter out) {
    rounding.save(out.putDoubles(widening).putDouble(lastDistance));
  }

  void restore(BinaryReader in) {
    widening = in.getDoubles();
    lastDistance = in.getDouble();
    rounding.restore(in);
  }
}
