package io.m2ad.core.model;

import io.m2ad.core.BadInputException;
import io.m2ad.core.baseline.Baseline;
import io.m2ad.core.baseline.UsualError;
import io.m2ad.core.calibration.Calibration;
import io.m2ad.core.calibration.Calibrator;
import io.m2ad.core.calibration.ErrorSample;
import io.m2ad.core.calibration.LastingFaults;
import io.m2ad.core.detector.Detector;
import io.m2ad.core.detector.forecast.SensorScale;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.ErrorKind;
import io.m2ad.core.settings.Refinement;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Makes a model of a trained detector, by fitting the baseline and the calibration to its errors on
 * the history.
 */
public final class ModelFit {
  /** In units of half a sensor's training range, as all errors are. */
  private static final double LEAST_DEVIATION = 0.002;

  /** What the published method's mixtures have as their floor. */
  private static final double PUBLISHED_LEAST_DEVIATION = 0.001;

  /**
   * Of a sensor's own deviation. A smooth sensor is forecast so well that any ripple would be an
   * alert.
   */
  private static final double SHARE_OF_SPREAD = 0.025;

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
    List<String> signals = detector.sensors();
    double[][] values =
        signals.stream()
            .map(signal -> Arrays.stream(history.column(signal)).filter(Double::isFinite).toArray())
            .toArray(double[][]::new);
    boolean anyVaries = Arrays.stream(values).anyMatch(column -> !isConstant(column));
    double[][] errors = detector.errorsOn(history);
    double[] floors = new double[errors.length];
    double[] steps = new double[errors.length];
    List<UsualError> usual = new ArrayList<>();
    for (int k = 0; k < errors.length; k++) {
      String signal = signals.get(k);
      if (Arrays.stream(errors[k]).allMatch(Double::isNaN)) {
        throw new BadInputException(
            BadInputException.quote(signal)
                + " has values only in the first rows, which the detector needs to warm up; ignore"
                + " it, or train on more rows");
      }
      ErrorKind kind = manifest.definition().signal(signal).error();
      SensorScale scale = SensorScale.of(signal, values[k]);
      boolean floored = refinements.contains(Refinement.NOISE_FLOOR);
      floors[k] = floored ? noiseFloor(values[k], scale) : PUBLISHED_LEAST_DEVIATION;
      // If no sensor varies, there are none to drown, and any change is news.
      steps[k] =
          floored && anyVaries && isConstant(values[k])
              ? lastDigit(values[k][0]) / scale.halfRange()
              : 0;
      double factor = refinements.contains(Refinement.HELD_OUT_ERRORS) ? heldOutFactors[k] : 1;
      errors[k] = Arrays.stream(errors[k]).map(error -> error * factor).toArray();
      if (refinements.contains(Refinement.LASTING_FAULTS)) {
        errors[k] = LastingFaults.removed(errors[k], kind, floors[k]);
      }
      usual.add(UsualError.of(signal, kind, scale.halfRange(), errors[k], floors[k]));
    }
    Baseline baseline = Baseline.of(usual, refinements);
    List<ErrorSample> samples =
        IntStream.range(0, errors.length)
            .mapToObj(
                k ->
                    new ErrorSample(
                        signals.get(k), baseline.smoothed(k, errors[k]), floors[k], steps[k]))
            .toList();
    Calibration calibration = Calibrator.fit(samples, manifest.definition(), refinements);
    Scorer scorer = new Scorer(detector, baseline, calibration);
    history.rows().forEach(scorer::remember);
    return new Model(manifest, detector, baseline, calibration, scorer.save());
  }

  private static double noiseFloor(double[] values, SensorScale scale) {
    double spread =
        Math.sqrt(StatUtils.populationVariance(Arrays.stream(values).map(scale::scale).toArray()));
    return Math.max(LEAST_DEVIATION, SHARE_OF_SPREAD * spread);
  }

  /** A constant's step, as far as its digits tell: 1 for 20, and 0.1 for 20.5. */
  private static double lastDigit(double value) {
    return Math.pow(10, -Math.max(0, BigDecimal.valueOf(value).stripTrailingZeros().scale()));
  }

  private static boolean isConstant(double[] values) {
    return StatUtils.min(values) == StatUtils.max(values);
  }
}
