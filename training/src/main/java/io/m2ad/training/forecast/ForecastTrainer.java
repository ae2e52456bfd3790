package io.m2ad.training.forecast;

import io.m2ad.core.detector.Detector;
import io.m2ad.core.detector.forecast.Covariate;
import io.m2ad.core.detector.forecast.Encoding;
import io.m2ad.core.detector.forecast.ForecastDetector;
import io.m2ad.core.detector.forecast.Lstm;
import io.m2ad.core.detector.forecast.SensorScale;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.ErrorKind;
import io.m2ad.training.DetectorTrainer;
import io.m2ad.training.Progress;
import io.m2ad.training.Roles;
import io.m2ad.training.Trainer;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Trains M2AD's forecasting LSTM, with every step of a sequence as a target. */
public final class ForecastTrainer implements DetectorTrainer {
  private static final List<Integer> UNITS = List.of(48);
  private static final int WINDOW = 120;
  private static final int SEQUENCES_PER_BATCH = 16;
  private static final int MOST_BATCHES_PER_EPOCH = 6;
  private static final int MOST_EPOCHS = 30;
  private static final int PATIENCE = 5;
  private static final double LEARNING_RATE = 0.01;
  private static final double SMOOTHING = 0.25;

  @Override
  public Fitted fit(Series history, Roles roles, AssetDefinition definition, Progress progress) {
    Encoding encoding =
        new Encoding(
            roles.sensors().stream()
                .map(name -> SensorScale.of(name, history.column(name)))
                .toList(),
            roles.covariates().stream()
                .map(name -> Covariate.fit(name, history, definition.signal(name).cuts()))
                .toList());
    TrainingGrid grid = TrainingGrid.of(history, encoding);
    int window = history.rows().size() >= Trainer.ENOUGH_ROWS ? WINDOW : WINDOW / 2;
    Lstm network = learn(grid, window, definition.seed(), progress);

    Pass pass = Pass.over(grid, network);
    double[] seen = pass.meanErrors(grid, false);
    double[] unseen = pass.meanErrors(grid, true);
    double[] usual = new double[seen.length];
    Arrays.setAll(
        usual, k -> DoubleStream.of(seen[k], unseen[k]).filter(Double::isFinite).max().orElse(0));
    List<ErrorKind> kinds =
        roles.sensors().stream().map(name -> definition.signal(name).error()).toList();
    ForecastDetector detector =
        new ForecastDetector(
            history.interval(),
            encoding,
            network,
            roles.sensors().stream().map(name -> usualGap(history, name)).toList(),
            kinds,
            SMOOTHING,
            usual);
    return new Fitted(detector, errors(detector, history, seen, unseen));
  }

  /**
   * The longest gap that comes often enough for the calibration to know it, such as every night.
   */
  private static int usualGap(Series history, String sensor) {
    List<Instant> times =
        history.rows().stream()
            .filter(row -> row.numbers().containsKey(sensor))
            .map(Row::time)
            .toList();
    long[] gaps =
        IntStream.range(1, times.size())
            .mapToLong(i -> history.interval().gap(times.get(i - 1), times.get(i)))
            .sorted()
            .toArray();
    return (int)
        Math.min(Integer.MAX_VALUE / 4, gaps[gaps.length - Math.max(5, gaps.length / 100)]);
  }

  /** The network of the epoch that forecast the held-out steps best. */
  private static Lstm learn(TrainingGrid grid, int window, long seed, Progress progress) {
    Random random = new Random(seed);
    int batches =
        Math.min(MOST_BATCHES_PER_EPOCH, 1 + grid.steps() / (window * SEQUENCES_PER_BATCH));
    // DeepLearning4J takes a seed of 0 to mean the clock.
    try (LstmNetwork network =
        new LstmNetwork(grid.encoding().width(), UNITS, grid.sensors(), random.nextLong() | 1)) {
      Lstm current = network.export();
      Lstm best = current;
      double bestLoss = Double.POSITIVE_INFINITY;
      for (int epoch = 0, stale = 0; epoch < MOST_EPOCHS && stale < PATIENCE; epoch++) {
        Pass pass = Pass.withDropouts(grid, current, random);
        double rate = LEARNING_RATE * (1 - 0.9 * epoch / MOST_EPOCHS);
        for (int batch = 0; batch < batches; batch++) {
          progress.report(epoch * batches + batch, MOST_EPOCHS * batches);
          fitBatch(network, grid, pass, window, rate, random);
        }
        current = network.export();
        double loss =
            Arrays.stream(Pass.over(grid, current).meanErrors(grid, true))
                .filter(Double::isFinite)
                .sum();
        stale++;
        if (loss <= bestLoss) {
          best = current;
          bestLoss = loss;
          stale = 0;
        }
      }
      return best;
    }
  }

  private static void fitBatch(
      LstmNetwork network, TrainingGrid grid, Pass pass, int window, double rate, Random random) {
    float[][][] inputs = new float[SEQUENCES_PER_BATCH][][];
    float[][][] targets = new float[SEQUENCES_PER_BATCH][window][grid.sensors()];
    for (int s = 0; s < SEQUENCES_PER_BATCH; s++) {
      // Windows that would overhang are moved inside, so that the history's ends are seen as often.
      int start =
          Math.max(1, Math.min(grid.steps() - window, random.nextInt(grid.steps()) - window / 2));
      inputs[s] = Arrays.copyOfRange(pass.inputs(), start, start + window);
      for (int t = 0; t < window; t++) {
        for (int k = 0; k < grid.sensors(); k++) {
          targets[s][t][k] =
              grid.heldOut(start + t) ? Float.NaN : (float) grid.values()[start + t][k];
        }
      }
    }
    network.fit(inputs, targets, rate);
  }

  /**
   * The live detector's errors on the history. A network errs less on rows that it learnt, so each
   * sensor's errors are scaled up to their size on the held-out rows.
   */
  private static double[][] errors(
      Detector detector, Series history, double[] seen, double[] unseen) {
    double[][] errors = detector.errorsOn(history);
    Arrays.setAll(
        errors,
        k -> {
          double factor =
              unseen[k] > seen[k] && seen[k] > 0
                  ? unseen[k] / (0.8 * seen[k] + 0.2 * unseen[k])
                  : 1;
          return Arrays.stream(errors[k]).map(error -> error * factor).toArray();
        });
    return errors;
  }
}
