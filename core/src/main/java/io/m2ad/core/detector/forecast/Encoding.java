package io.m2ad.core.detector.forecast;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.series.Row;
import java.util.Arrays;
import java.util.List;

/**
 * How rows become the network's inputs: the sensors' last values, then the covariates' current
 * ones.
 */
public record Encoding(List<SensorScale> sensors, List<Covariate> covariates) {
  /**
   * Inputs stay near the range the network was trained on. A sensor that runs away then neither
   * pulls its own forecast along nor spoils those of the others.
   */
  private static final double INPUT_LIMIT = 1.0;

  /**
   * A covariate's input when it is on. At 1, the many sensors drown it, and a rare state is learnt
   * late.
   */
  static final float CHOSEN = 3;

  public int width() {
    return sensors.size() + covariates.stream().mapToInt(Covariate::width).sum();
  }

  /** The row's sensors on the (-1, 1) scale, with NaN for a missing one. */
  public double[] scaled(Row row) {
    double[] scaled = new double[sensors.size()];
    for (int k = 0; k < scaled.length; k++) {
      scaled[k] = sensors.get(k).scale(row.number(sensors.get(k).signal()));
    }
    return scaled;
  }

  /** Writes the row's covariates into their part of the inputs. */
  public void putCovariates(Row row, float[] inputs) {
    int offset = sensors.size();
    Arrays.fill(inputs, offset, inputs.length, 0);

    for (Covariate covariate : covariates) {
      int slot = covariate.slot(row);
      if (slot >= 0) {
        inputs[offset + slot] = CHOSEN;
      }
      offset += covariate.width();
    }
  }

  /** A scaled value or a forecast, as an input. */
  public static float input(double scaled) {
    return (float) Math.max(-INPUT_LIMIT, Math.min(INPUT_LIMIT, scaled));
  }

  void write(BinaryWriter out) {
    out.putList(sensors, SensorScale::write).putList(covariates, Covariate::write);
  }

  static Encoding read(BinaryReader in) {
    return new Encoding(in.getList(SensorScale::read), in.getList(Covariate::read));
  }
}
