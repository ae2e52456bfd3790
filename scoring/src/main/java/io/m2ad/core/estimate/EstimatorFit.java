package io.m2ad.core.estimate;

import io.m2ad.core.baseline.Baseline;
import io.m2ad.core.baseline.ChangeRules;
import io.m2ad.core.calibration.Calibration;
import io.m2ad.core.calibration.Calibrator;
import io.m2ad.core.calibration.ErrorSample;
import io.m2ad.core.detector.Detector;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.AssetDefinition;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Fits an {@link Estimator} to the history that a detector has learnt. */
public final class EstimatorFit {

  /** In limits. A quiet sensor's limit is set by a floor, and its term must respect that too. */
  private static final double LEAST_DEVIATION = 0.15;

  private EstimatorFit() {}

  public static Estimator of(
      Series history, Detector detector, Baseline baseline, AssetDefinition definition) {
    RunningRows running =
        RunningRows.of(history, detector.sensors(), detector.covariates(), definition);
    Folds folds = running.folds();
    double ridge = folds.bestRidge();
    LimitFit fit = new LimitFit(folds.errors(ridge), running, history.interval());
    Relations relations = running.moments().relations(ridge);
    Limits limits =
        fit.limits(new Regression(running.inputs(), relations, running.related(), new BitSet()));
    return new Estimator(
        running.inputs(),
        relations,
        running.related(),
        new Modes(
            running.stops(),
            Load.of(running.inputs(), running.moments(), running.terms(), definition.modes())),
        limits,
        sumOf(fit.history(), limits, detector.sensors(), definition),
        DriftAllowance.allowedIn(running, limits, baseline.sensors(), history.interval()),
        ChangeRules.at(history.interval(), definition.retraining().cycle()));
  }

  private static Calibration sumOf(
      LevelHistory history, Limits limits, List<String> sensors, AssetDefinition definition) {
    Limits.Sides sides = limits.following().get(Levels.MIDDLE);
    return Calibrator.fitSizes(
        IntStream.range(0, sensors.size())
            .mapToObj(
                k ->
                    new ErrorSample(
                        sensors.get(k),
                        Arrays.stream(history.following(Levels.MIDDLE, k))
                            .map(level -> Math.abs(level) / sides.toward(level, k))
                            .toArray(),
                        LEAST_DEVIATION,
                        0))
            .toList(),
        definition);
  }
}
