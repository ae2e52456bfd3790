package io.m2ad.core.detector.forecast;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.series.Row;
import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Runs the network along an asset's rows, and bridges missing values and missing rows. */
final class Forecaster {
  /**
   * Up to this many missing values in a row, the network's own forecasts are a good enough past.
   */
  private static final int SHORT_GAP = 2;

  /** The steps that the network's memory needs to arrive at a new level. */
  private static final int SETTLING_STEPS = 8;

  private final ForecastDetector detector;
  private final Lstm.Run run;
  private final float[] forecast;
  private float[] inputs;
  private final int[] absentFor;
  private @Nullable Instant last;

  Forecaster(ForecastDetector detector) {
    this.detector = detector;
    this.run = detector.network().start();
    this.forecast = new float[detector.encoding().sensors().size()];
    this.inputs = new float[detector.encoding().width()];
    this.absentFor = new int[forecast.length];
  }

  /** The forecast for a row whose scaled values are {@code values}. Valid until the next call. */
  float[] advance(Row row, double[] values) {
    long gap = last == null ? 0 : detector.interval().gap(last, row.time());
    int steps = (int) Math.min(gap, detector.window());
    int settling = gap > SHORT_GAP ? Math.min(steps, SETTLING_STEPS) : 0;
    detector.encoding().putCovariates(row, inputs);
    for (int i = 0; i < steps - settling; i++) {
      run.step(inputs, forecast);
      Arrays.setAll(absentFor, k -> absentFor[k] + 1);
      for (int k = 0; k < forecast.length; k++) {
        inputs[k] = Encoding.input(forecast[k]);
      }
    }
    // After a long gap the forecasts have drifted, and the way back would look like a fault. So a
    // returning sensor is taken to have stood where it stands now, as far as the training range
    // goes.
    for (int k = 0; k < values.length; k++) {
      if (!Double.isNaN(values[k]) && (settling > 0 || absentFor[k] > SHORT_GAP)) {
        inputs[k] = Encoding.input(values[k]);
      }
    }
    guessMissingCovariates(row, values);
    for (int i = 0; i <= settling; i++) {
      run.step(inputs, forecast);
    }
    for (int k = 0; k < values.length; k++) {
      boolean missing = Double.isNaN(values[k]);
      inputs[k] = Encoding.input(missing ? forecast[k] : values[k]);
      absentFor[k] = missing ? Math.min(absentFor[k], SHORT_GAP) + 1 : 0;
    }
    last = row.time();
    return forecast;
  }

  /**
   * Gives each covariate that the row lacks the value that explains the sensors best. A motor that
   * starts while the throughput's source is away is then no surprise, and a fault still is.
   */
  private void guessMissingCovariates(Row row, double[] values) {
    int offset = values.length;
    for (Covariate covariate : detector.encoding().covariates()) {
      if (!row.has(covariate.signal())) {
        int best = -1;
        double least = misfit(values);
        for (int slot = offset; slot < offset + covariate.width(); slot++) {
          inputs[slot] = 1;
          double misfit = misfit(values);
          inputs[slot] = 0;
          if (misfit < least) {
            best = slot;
            least = misfit;
          }
        }
        if (best >= 0) {
          inputs[best] = 1;
        }
      }
      offset += covariate.width();
    }
  }

  /** How far the forecast from the inputs as they stand would be from the values. */
  private double misfit(double[] values) {
    Lstm.Run trial = detector.network().start();
    trial.copyFrom(run);
    trial.step(inputs, forecast);
    double sum = 0;
    for (int k = 0; k < values.length; k++) {
      sum += Double.isNaN(values[k]) ? 0 : Math.abs(values[k] - forecast[k]);
    }
    return sum;
  }

  void save(BinaryWriter out) {
    run.save(out);
    out.putFloats(inputs).putNullable(last, (time, o) -> o.putInstant(time));
    Arrays.stream(absentFor).forEach(out::putInt);
  }

  void restore(BinaryReader in) {
    run.restore(in);
    inputs = in.getFloats();
    last = in.getNullable(BinaryReader::getInstant);
    Arrays.setAll(absentFor, k -> in.getInt());
  }
}
