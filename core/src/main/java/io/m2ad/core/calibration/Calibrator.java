package io.m2ad.core.calibration;

import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.SignalSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;

/** Fits a calibration to a detector's errors on the training rows, whichever detector it is. */
public final class Calibrator {
  /** In units of half a sensor's training range: no error distribution is narrower than this. */
  private static final double LEAST_DEVIATION = 0.002;

  private static final double LEAST_INDEPENDENT = 8;

  private Calibrator() {}

  /** From {@code errors[sensor][row]}, where NaN is a missing error. */
  public static Calibration fit(
      List<String> signals, double[][] errors, AssetDefinition definition) {
    List<SensorModel> sensors = new ArrayList<>();
    double[][] terms = new double[signals.size()][];
    for (int k = 0; k < signals.size(); k++) {
      SensorModel sensor = fitSensor(signals.get(k), errors[k], definition.signal(signals.get(k)));
      sensors.add(sensor);
      terms[k] = Arrays.stream(errors[k]).map(sensor::term).toArray();
    }
    double[] weights = weights(sensors, definition);
    TermMoments moments = TermMoments.of(terms).atLeastUniform();
    double significance = definition.significance();
    double independent = independent(weightedSums(terms, weights, moments.means()));
    GammaThreshold gamma =
        GammaThreshold.byMoments(
            moments.mean(weights),
            moments.variance(weights),
            widening(independent, significance),
            significance);
    return new Calibration(
        sensors, moments, significance, new Calibration.Weighting(weights, gamma));
  }

  private static SensorModel fitSensor(String signal, double[] errors, SignalSettings settings) {
    double[] sample = Arrays.stream(errors).filter(Double::isFinite).toArray();
    Integer components = settings.components();
    GaussianMixture mixture =
        components == null
            ? MixtureFit.byBic(sample, independent(sample), LEAST_DEVIATION)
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

  /** How many independent values a series is worth, by its correlation from one row to the next. */
  static double independent(double[] series) {
    double mean = StatUtils.mean(series);
    double squares = 0;
    double products = 0;
    for (int t = 0; t < series.length; t++) {
      squares += (series[t] - mean) * (series[t] - mean);
      products += t == 0 ? 0 : (series[t] - mean) * (series[t - 1] - mean);
    }
    double correlation = squares > 0 ? Math.max(0, products / squares) : 0;
    return Math.max(LEAST_INDEPENDENT, series.length * (1 - correlation) / (1 + correlation));
  }

  /**
   * Allows for moments taken from few rows: the ratio of Student's prediction bound to the normal
   * one, squared because a term grows with the square of an error. It tends to 1 as history grows.
   */
  static double widening(double independent, double significance) {
    double student =
        new TDistribution(null, independent - 1).inverseCumulativeProbability(1 - significance);
    double normal =
        new NormalDistribution(null, 0, 1).inverseCumulativeProbability(1 - significance);
    return (1 + 1 / independent) * (student / normal) * (student / normal);
  }
}
