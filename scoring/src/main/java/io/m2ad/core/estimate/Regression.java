package io.m2ad.core.estimate;

import io.m2ad.core.detector.network.Dense;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Every sensor's estimate from one set of usable terms, never from its own value or past.
 *
 * <p>A sensor has two errors, called tracks. Track {@code k} is from all other terms, but for
 * sensors that a formula ties it to. Track {@code sensors + k} also leaves out its {@link
 * RelatedSensors}, which could fail with it and explain it away.
 */
final class Regression {

  private final Inputs inputs;
  private final float[] means;

  /** For each term, its coefficient in each track's error. */
  private final float[][] columns;

  private final Dense map;
  private final double[] variances;

  Regression(Inputs inputs, Relations relations, List<int[]> related, BitSet unusable) {
    this.inputs = inputs;
    this.means = relations.means();
    int sensors = inputs.sensors();
    columns = new float[means.length][2 * sensors];
    map = new Dense(columns, new float[2 * sensors]);
    variances = new double[2 * sensors];
    double[][] matrix = relations.matrix();
    unusable.stream().forEach(term -> Sweep.on(matrix, term));
    int[][] own = new int[sensors][];
    Arrays.setAll(
        own, k -> Arrays.stream(inputs.termsOf(k)).filter(i -> !unusable.get(i)).toArray());
    for (int k = 0; k < sensors; k++) {
      int[] tied = inputs.tied().get(k);
      int[] kin =
          IntStream.concat(Arrays.stream(tied), Arrays.stream(related.get(k))).distinct().toArray();
      for (int track : new int[] {k, sensors + k}) {
        int[] others =
            Arrays.stream(track == k ? tied : kin)
                .flatMap(other -> Arrays.stream(own[other]))
                .toArray();
        if (unusable.get(k)) {
          estimateUnusable(track, k, others, matrix, unusable);
        } else {
          estimateWithout(
              track,
              IntStream.concat(Arrays.stream(own[k]), Arrays.stream(others)).toArray(),
              matrix,
              unusable);
        }
      }
    }
  }

  /** The sweeps have left its regression on the usable terms, of which some more are left out. */
  private void estimateUnusable(
      int track, int sensor, int[] left, double[][] matrix, BitSet unusable) {
    double[][] inverse = Sweep.inverse(matrix, left);
    double[] row = matrix[sensor].clone();
    for (int i = 0; i < left.length; i++) {
      double weight = 0;
      for (int j = 0; j < left.length; j++) {
        weight += inverse[i][j] * matrix[sensor][left[j]];
      }
      Sweep.add(row, -weight, matrix[left[i]]);
    }
    Arrays.stream(left).forEach(term -> row[term] = 0);
    put(track, sensor, row, -row[sensor], unusable);
  }

  /** The first of the terms that are left out is the sensor's value. */
  private void estimateWithout(int track, int[] left, double[][] matrix, BitSet unusable) {
    double[] weights = Sweep.inverse(matrix, left)[0];
    double[] row = new double[means.length];
    for (int i = 0; i < left.length; i++) {
      Sweep.add(row, weights[i], matrix[left[i]]);
    }
    Arrays.stream(left).forEach(term -> row[term] = 0);
    put(track, left[0], row, weights[0], unusable);
  }

  private void put(int track, int sensor, double[] row, double variance, BitSet unusable) {
    for (int j = 0; j < row.length; j++) {
      columns[j][track] = unusable.get(j) ? 0 : (float) row[j];
    }
    columns[sensor][track] = 1;
    variances[track] = variance;
  }

  /** Each track's observed less its estimated value; NaN for a sensor that the row lacks. */
  float[] errors(double[] terms) {
    float[] centred = new float[terms.length];
    for (int j = 0; j < terms.length; j++) {
      centred[j] = Double.isNaN(terms[j]) ? 0 : (float) terms[j] - means[j];
    }
    float[] errors = map.of(centred);
    for (int k = 0; k < inputs.sensors(); k++) {
      if (Double.isNaN(terms[k])) {
        errors[k] = Float.NaN;
        errors[inputs.sensors() + k] = Float.NaN;
      }
    }
    return errors;
  }

  /** What a lasting rise of 1 in a signal adds to each track's error. */
  double[] effectOf(int signal) {
    double[] effect = new double[variances.length];
    int average = inputs.averageOf(signal);
    for (int track = 0; track < effect.length; track++) {
      effect[track] = columns[signal][track] + (average < 0 ? 0.0 : columns[average][track]);
    }
    return effect;
  }

  double coefficient(int term, int track) {
    return columns[term][track];
  }

  double variance(int track) {
    return variances[track];
  }
}
