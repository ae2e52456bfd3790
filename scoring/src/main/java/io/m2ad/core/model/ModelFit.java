package io.m2ad.core.model;

import io.m2ad.core.baseline.Baseline;
import io.m2ad.core.baseline.Thinning;
import io.m2ad.core.calibration.Calibration;
import io.m2ad.core.calibration.Calibrator;
import io.m2ad.core.calibration.ErrorSample;
import io.m2ad.core.detector.Detector;
import io.m2ad.core.detector.ErrorStream;
import io.m2ad.core.detector.SensorErrors;
import io.m2ad.core.estimate.Estimator;
import io.m2ad.core.estimate.EstimatorFit;
import io.m2ad.core.screening.Screen;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Refinement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Makes a model of a trained detector, by fitting the baseline and the calibration to its errors on
 * the history.
 */
public final class ModelFit {
  /** A detector that has learnt siblings may make errors so many times as large here. */
  private static final double BORROWED_MARGIN = 1.75;

  private ModelFit() {}

  /**
   * The model, ready for the row after the history.
   *
   * @param heldOutFactors for each sensor, how much larger its errors are on rows that the detector
   *     did not learn
   */
  public static Model of(
      Manifest manifest,
      Detector detector,
      double[] heldOutFactors,
      Series history,
      Set<Refinement> refinements) {
    return of(manifest, detector, heldOutFactors, history, refinements, Screen.NONE);
  }

  /** The same, with a screen for the live rows. The history is clean already. */
  public static Model of(
      Manifest manifest,
      Detector detector,
      double[] heldOutFactors,
      Series history,
      Set<Refinement> refinements,
      Screen screen) {
    double margin = manifest.isBorrowed() ? BORROWED_MARGIN : 1;
    ErrorStream stream = detector.open();
    List<Optional<SensorErrors>> byRow = history.rows().stream().map(stream::accept).toList();
    List<SensorErrors> errors = byRow.stream().flatMap(Optional::stream).toList();
    List<SensorFit.History> sensors =
        bySensor(
            manifest.definition(),
            detector,
            Arrays.stream(heldOutFactors).map(factor -> margin * factor).toArray(),
            history,
            errors);
    boolean anyVaries = !sensors.stream().allMatch(SensorFit.History::isConstant);
    List<SensorFit> fits =
        sensors.stream().map(sensor -> SensorFit.of(sensor, anyVaries, refinements)).toList();
    Baseline baseline =
        Baseline.of(
            fits.stream().map(SensorFit::usual).toList(),
            refinements.contains(Refinement.HELD_OUT_ERRORS)
                ? Thinning.of(detector, history.rows())
                : Thinning.NONE,
            refinements);
    List<ErrorSample> samples = new ArrayList<>();
    for (SensorFit fit : fits) {
      samples.add(
          new ErrorSample(
              fit.usual().signal(),
              baseline.smoothed(samples.size(), fit.errors()),
              fit.leastDeviation(),
              fit.step()));
    }
    Calibration calibration = Calibrator.fit(samples, manifest.definition(), refinements);
    Model model =
        new Model(
            manifest,
            detector,
            baseline,
            calibration,
            new byte[0],
            screen,
            refinements.contains(Refinement.ESTIMATE)
                ? estimatorOf(manifest, history, detector, baseline)
                : null);
    return model.endingIn(Scorer.stateAfter(model, history, stream, byRow));
  }

  private static Estimator estimatorOf(
      Manifest manifest, Series history, Detector detector, Baseline baseline) {
    Estimator estimator = EstimatorFit.of(history, detector, baseline, manifest.definition());
    return manifest.isBorrowed() ? estimator.borrowed() : estimator;
  }

  private static List<SensorFit.History> bySensor(
      AssetDefinition definition,
      Detector detector,
      double[] heldOutFactors,
      Series history,
      List<SensorErrors> rows) {
    List<String> signals = detector.sensors();
    return IntStream.range(0, signals.size())
        .mapToObj(
            k ->
                new SensorFit.History(
                    signals.get(k),
                    definition.signal(signals.get(k)).error(),
                    Arrays.stream(history.column(signals.get(k)))
                        .filter(Double::isFinite)
                        .toArray(),
                    rows.stream().mapToDouble(row -> row.observed()[k]).toArray(),
                    rows.stream().mapToDouble(row -> row.errors()[k]).toArray(),
                    heldOutFactors[k],
                    detector.givesResiduals()))
        .toList();
  }
}
