package io.m2ad.core.estimate;

import io.m2ad.core.baseline.Rebasing;
import io.m2ad.core.calibration.Calibration;
import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.settings.Direction;
import java.time.Instant;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Estimates and tests the rows in which a machine runs. */
final class RunningErrors {

  private static final int MOST_REGRESSIONS_KEPT = 4;

  /** From this share of a limit on, it is worth finding out whose error it is. */
  private static final double WORTH_ATTRIBUTING = 0.7;

  /** With this much widening, in a sensor's range, its estimate is not worth showing. */
  private static final double NO_ESTIMATE = 1;

  private final Estimator estimator;
  private final Accounts accounts;
  private final int sensors;
  private final SignalScale[] scales;
  private final Levels levels;
  private final GapFiller gaps;
  private final LimitWidening widening;
  private final OwnTests tests;
  private final Debounce debounce;
  private final Isolation isolation = new Isolation();
  private final Map<BitSet, Regression> regressions = new HashMap<>();
  private Significance significance;

  /** The sum over its threshold, which is worked out when the middle levels change. */
  private double sum;

  /** What the latest row leaves for {@link #account}. */
  private Regression regression;

  private float[] errors = new float[0];
  private @Nullable Attribution attribution;

  RunningErrors(Estimator estimator, Accounts accounts) {
    this.estimator = estimator;
    this.accounts = accounts;
    sensors = estimator.inputs.sensors();
    scales = estimator.inputs.signals().toArray(SignalScale[]::new);
    levels = new Levels(2 * sensors, estimator.limits.driftRows());
    gaps = new GapFiller(estimator.limits.usualGaps());
    widening = new LimitWidening(estimator);
    tests = new OwnTests(estimator.limits, levels);
    debounce = new Debounce(estimator.limits.patience());
    regression = estimator.whole;
    significance = Significance.of(estimator, estimator.sum);
  }

  Estimate estimate(
      Instant time,
      double[] terms,
      Conditions conditions,
      double novelty,
      boolean afterGap,
      Calibration inForce,
      Direction[] directions) {
    if (significance.inForce() != inForce) {
      significance = Significance.of(estimator, inForce);
    }
    regression = regressionFor(terms, inForce, afterGap);
    errors = regression.errors(terms);
    gaps.add(errors, levels);
    widening.next(terms, errors, regression, novelty);
    double worst = testEveryTrack(inForce);
    if (levels.isMiddleNew() || sum > 1) {
      sum = significance.sumOf(sizesForSum(directions));
    }
    double[] expected = new double[sensors];
    double[] excesses = new double[sensors];
    for (int k = 0; k < sensors; k++) {
      expected[k] = scales[k].unscale(terms[k] - errors[k]);
      excesses[k] = tests.excessOf(k);
    }
    attribution = null;
    if (worst > WORTH_ATTRIBUTING || sum > 1) {
      attribute(terms, expected, excesses);
    }
    double factor = attribution == null ? 1 : isolation.factorOn(excesses, worst, directions);
    if (isolation.next(excesses, directions)) {
      resettle();
    }
    for (int k = 0; k < sensors; k++) {
      excesses[k] = directions[k].harms(excesses[k]) ? factor * Math.abs(excesses[k]) : 0;
      expected[k] = widening.of(k) > NO_ESTIMATE ? Double.NaN : expected[k];
    }
    return debounce.next(new Estimate(time, conditions, expected, excesses, sum));
  }

  /** Gives the highest level over its limit. */
  private double testEveryTrack(Calibration inForce) {
    double strictness = significance.strictness();
    double worst = 0;
    for (int track = 0; track < errors.length; track++) {
      int k = track < sensors ? track : track - sensors;
      if (Float.isNaN(errors[track]) || !inForce.weighs(k)) {
        tests.skip(track);
      } else {
        double excess =
            Math.abs(
                tests.test(
                    track,
                    strictness,
                    widening.of(track),
                    accounts.steps[k],
                    accounts.scatters[k]));
        worst = excess > worst ? excess : worst;
      }
    }
    return worst;
  }

  /** Takes what each culprit has caused off the other sensors' figures. */
  private void attribute(double[] terms, double[] expected, double[] excesses) {
    Attribution found = new Attribution(tests.worst, tests.worstLimits, regression);
    for (int k = 0; k < sensors; k++) {
      expected[k] = scales[k].unscale(terms[k] - errors[k] + found.byOthers(k));
      excesses[k] = tests.isSkipped(k) ? 0 : found.excessOf(k);
      tests.discount(k, found.byOthers(k));
      tests.discount(sensors + k, found.byOthers(sensors + k));
    }
    attribution = found;
  }

  private double[] sizesForSum(Direction[] directions) {
    double[] sizes = new double[sensors];
    for (int k = 0; k < sensors; k++) {
      double size = Math.abs(tests.middle[k]);
      boolean harms = directions[k].harms(tests.middle[k]);
      if (!harms && size >= 1 && !isolation.has(k)) {
        // It spoils the estimates of the others, whose terms would add up.
        return new double[sensors];
      }
      sizes[k] = Float.isNaN(errors[k]) ? Double.NaN : !harms ? 0 : size < 1 ? size : 1;
    }
    return sizes;
  }

  /** A sensor that has no weight, has moved or is far off says nothing about the others. */
  private Regression regressionFor(double[] terms, Calibration inForce, boolean afterGap) {
    BitSet unusable = new BitSet(0);
    estimator.inputs.markUnusable(terms, unusable);
    if (afterGap) {
      estimator.inputs.markAverages(unusable);
    }
    for (int k = 0; k < sensors; k++) {
      if (!inForce.weighs(k) || accounts.isStepped(k) || isolation.has(k)) {
        estimator.inputs.markTermsOf(k, unusable);
      } else if (gaps.isAverageNew(k)) {
        estimator.inputs.markAverageOf(k, unusable);
      }
    }
    if (unusable.isEmpty()) {
      return estimator.whole;
    }
    if (regressions.size() >= MOST_REGRESSIONS_KEPT && !regressions.containsKey(unusable)) {
      regressions.clear();
    }
    return regressions.computeIfAbsent(unusable, estimator::without);
  }

  /** Enters the row that was estimated last in the accounts, and follows the drift. */
  void account(Instant time, Rebasing rebasing) {
    if (levels.isDriftDue()) {
      levels.follow(tests.toFollow);
      for (int k = 0; k < sensors; k++) {
        if (!rebasing.drift() || rebasing.held().contains(scales[k].signal())) {
          levels.forgetDrift(k);
          levels.forgetDrift(sensors + k);
        }
      }
      accounts.follow(levels.drift(), regression, time);
    }
    enter(levels.isMiddleNew(), time, rebasing);
  }

  /** Enters a row in which the machine stood still, and which only the detector has judged. */
  void rest(Instant time, Rebasing rebasing) {
    attribution = null;
    enter(false, time, rebasing);
  }

  private void enter(boolean withLevels, Instant time, Rebasing rebasing) {
    boolean moved = false;
    for (int k = 0; k < sensors; k++) {
      double level = withLevels && gaps.covers(k) ? levelForAccount(k) : Double.NaN;
      moved |= accounts.next(k, level * scales[k].range(), time, rebasing);
    }
    if (moved && accounts.refresh()) {
      for (int track = 0; track < 2 * sensors; track++) {
        if (accounts.isStepped(track % sensors)) {
          levels.forgetDrift(track);
        }
      }
      resettle();
    }
  }

  private double ownLevel(int sensor) {
    double level = levels.at(Levels.MIDDLE)[sensor];
    return attribution == null ? level : attribution.ownPartOf(level, sensor);
  }

  /** What a poor estimate could explain is no change of the sensor's. */
  private double levelForAccount(int sensor) {
    double level = ownLevel(sensor);
    double wider = widening.of(sensor);
    if (wider == 0 || accounts.isStepped(sensor)) {
      return level;
    }
    double limit = estimator.limits.frozen().get(Levels.LONG).toward(level, sensor);
    return Math.abs(level) < limit + wider ? level * limit / (limit + wider) : level;
  }

  /** The estimates are now from other sensors, and what the levels hold is from the old ones. */
  private void resettle() {
    for (int k = 0; k < sensors; k++) {
      double own = ownLevel(k);
      for (int track = k; track < 2 * sensors && !isolation.has(k); track += sensors) {
        double level = levels.at(Levels.MIDDLE)[track];
        levels.settle(
            track,
            (float) (accounts.isStepped(k) ? own : OwnTests.within(own, level)),
            levels.drift()[track]);
      }
    }
  }

  void save(BinaryWriter out) {
    levels.save(out.putDouble(sum));
    gaps.save(out);
    widening.save(out);
    tests.save(out);
    debounce.save(out);
    isolation.save(out);
  }

  void restore(BinaryReader in) {
    sum = in.getDouble();
    levels.restore(in);
    gaps.restore(in);
    widening.restore(in);
    tests.restore(in);
    debounce.restore(in);
    isolation.restore(in);
  }
}
