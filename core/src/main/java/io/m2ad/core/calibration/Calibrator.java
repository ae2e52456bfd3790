package io.m2ad.core.calibration;

import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.SignalSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/** Fits a calibration to a detector's errors on the training rows, whichever detector it is. */
public final class Calibrator {
  /** In units of half a sensor's training range: no error distribution is narrower than this. */
  private static final double LEAST_DEVIATION = 0.002;

  /** In a shorter history, a rare but normal event cannot be told from a fault. */
  private static final int ROWS_TO_TELL_FAULTS = 1000;

  private static final double MOST_FAULTS = 0.03;

  /** In multiples of the threshold. */
  private static final double CLEAR_FAULT = 3;

  private Calibrator() {}

  /** From {@code errors[sensor][row]}, where NaN is a missing error. */
  public static Calibration fit(
      List<String> signals, double[][] errors, AssetDefinition definition) {
    double[][] normal =
        errors[0].length < ROWS_TO_TELL_FAULTS
            ? errors
            : withoutFaults(signals, errors, definition);
    return fit(signals, normal, definition, null);
  }

  /**
   * Leaves out the clear faults that real histories hold, each of which would raise the threshold
   * for good: rows that are among the worst, and far above the threshold of a fit that ignores the
   * worst.
   */
  private static double[][] withoutFaults(
      List<String> signals, double[][] errors, AssetDefinition definition) {
    double[] first = excess(fit(signals, errors, definition, 1), errors);
    double worst = StatUtils.percentile(first, 100 * (1 - MOST_FAULTS));
    double[] second =
        excess(fit(signals, without(errors, t -> first[t] > worst), definition, 1), errors);
    return without(errors, t -> first[t] > worst && second[t] > CLEAR_FAULT);
  }

  /** Each row's score as a multiple of its threshold. */
  private static double[] excess(Calibration calibration, double[][] errors) {
    return IntStream.range(0, errors[0].length)
        .mapToDouble(
            t -> {
              double[] terms =
                  calibration.terms(
                      Arrays.stream(errors).mapToDouble(sensor -> sensor[t]).toArray());
              return calibration
                  .weightingFor(terms)
                  .map(weighting -> weighting.score(terms) / weighting.gamma().threshold())
                  .orElse(0.0);
            })
        .toArray();
  }

  /** A sensor that has values in few other rows keeps them all. */
  private static double[][] without(double[][] errors, IntPredicate rows) {
    return Arrays.stream(errors)
        .map(
            sensor -> {
              double[] left =
                  IntStream.range(0, sensor.length)
                      .mapToDouble(t -> rows.test(t) ? Double.NaN : sensor[t])
                      .toArray();
              return 2 * Arrays.stream(left).filter(Double::isFinite).count()
                      > Arrays.stream(sensor).filter(Double::isFinite).count()
                  ? left
                  : sensor;
            })
        .toArray(double[][]::new);
  }

  /** {@code components} overrides each sensor's own number, if it is given. */
  private static Calibration fit(
      List<String> signals,
      double[][] errors,
      AssetDefinition definition,
      @Nullable Integer components) {
    List<SensorModel> sensors = new ArrayList<>();
    double[][] terms = new double[signals.size()][];
    for (int k = 0; k < signals.size(); k++) {
      SensorModel sensor =
          fitSensor(signals.get(k), errors[k], definition.signal(signals.get(k)), components);
      sensors.add(sensor);
      terms[k] = Arrays.stream(errors[k]).map(sensor::term).toArray();
    }
    double[] weights = weights(sensors, definition);
    TermMoments moments = TermMoments.of(terms).atLeastUniform();
    double significance = definition.significance();
    double widening =
        SampleSize.widening(weightedSums(terms, weights, moments.means()), significance);
    GammaThreshold gamma =
        GammaThreshold.byMoments(
            moments.mean(weights), moments.variance(weights), widening, significance);
    return new Calibration(
        sensors, moments, significance, new Calibration.Weighting(weights, gamma));
  }

  private static SensorModel fitSensor(
      String signal, double[] errors, SignalSettings settings, @Nullable Integer override) {
    double[] sample = Arrays.stream(errors).filter(Double::isFinite).toArray();
    Integer components = override != null ? override : settings.components();
    GaussianMixture mixture =
        components == null
            ? MixtureFit.byBic(sample, SampleSize.independent(sample), LEAST_DEVIATION)
            : MixtureFit.of(sample, components, LEAST_DEVIATION).mixture();
    return new SensorModel(
        signal,
        SignalPath.of(Objects.requireNonNullElse(settings.as(), signal)),
        settings.tail(),
        mixture);
  }

  /** An operator's weight takes the place of the hierarchical one, and then all are normalised. */
  private static double[] weights(List<SensorModel> sensors, AssetDefinition definition) {
    double[] weights = SensorWeights.hierarchical(sensors.stream().map(SensorModel::path).toList());
    for (int k = 0; k < weights.length; k++) {
      weights[k] =
          Objects.requireNonNullElse(
              definition.signal(sensors.get(k).signal()).weight(), weights[k]);
    }
    if (Arrays.stream(weights).sum() == 0) {
      throw new BadInputException("every sensor has weight 0, so nothing is left to score");
    }
    return SensorWeights.normalised(weights);
  }

  private static double[] weightedSums(double[][] terms, double[] weights, double[] means) {
    double[] sums = new double[terms[0].length];
    for (int k = 0; k < terms.length; k++) {
      for (int t = 0; t < sums.length; t++) {
        sums[t] += weights[k] * (Double.isNaN(terms[k][t]) ? means[k] : terms[k][t]);
      }
    }
    return sums;
  }
}
