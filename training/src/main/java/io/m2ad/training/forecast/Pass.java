package io.m2ad.training.forecast;

import io.m2ad.core.detector.forecast.Encoding;
import io.m2ad.core.detector.forecast.Lstm;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One run of a network along the grid, as live scoring makes it: where a sensor has no value, its
 * forecast is the next input.
 *
 * @param inputs {@code [step][input]}
 * @param forecasts {@code [step][sensor]}
 */
record Pass(float[][] inputs, float[][] forecasts) {
  /** Sensors are hidden for stretches of this many steps. */
  private static final int STRETCH = 24;

  private static final double HIDDEN_STRETCHES = 0.3;

  static Pass over(TrainingGrid grid, Lstm network) {
    return run(grid, network, null);
  }

  /**
   * With sensors hidden at random, so that the network learns to do without any of them. Covariates
   * are never hidden: it would learn to trust the clock over them, and be surprised by every
   * unplanned stop.
   */
  static Pass withDropouts(TrainingGrid grid, Lstm network, Random random) {
    return run(grid, network, random);
  }

  private static Pass run(TrainingGrid grid, Lstm network, @Nullable Random random) {
    Encoding encoding = grid.encoding();
    Pass pass =
        new Pass(
            new float[grid.steps()][encoding.width()], new float[grid.steps()][grid.sensors()]);
    Lstm.Run run = network.start();
    boolean[] hidden = new boolean[grid.sensors()];
    int phase = random == null ? 0 : random.nextInt(STRETCH);
    for (int t = 0; t < grid.steps(); t++) {
      if (random != null && t % STRETCH == phase) {
        double share = random.nextDouble() < HIDDEN_STRETCHES ? 0.8 * random.nextDouble() : 0;
        for (int k = 0; k < hidden.length; k++) {
          hidden[k] = random.nextDouble() < share;
        }
      }
      for (int k = 0; t > 0 && k < grid.sensors(); k++) {
        double known = grid.bridged()[t - 1][k];
        pass.inputs[t][k] =
            Encoding.input(hidden[k] || Double.isNaN(known) ? pass.forecasts[t - 1][k] : known);
      }
      encoding.putCovariates(grid.rows().get(t), pass.inputs[t]);
      run.step(pass.inputs[t], pass.forecasts[t]);
    }
    return pass;
  }

  /**
   * Each sensor's mean absolute residual on the held-out or the other steps; NaN if it has none.
   */
  double[] meanErrors(TrainingGrid grid, boolean heldOut) {
    double[] means = new double[grid.sensors()];
    Arrays.setAll(
        means,
        k ->
            IntStream.range(1, grid.steps())
                .filter(t -> grid.heldOut(t) == heldOut)
                .mapToDouble(t -> Math.abs(grid.values()[t][k] - forecasts[t][k]))
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN));
    return means;
  }
}
