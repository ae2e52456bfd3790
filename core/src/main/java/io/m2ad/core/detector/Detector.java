package io.m2ad.core.detector;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import java.util.Arrays;
import java.util.List;

/** A trained way to turn rows into per-sensor errors. Immutable, and safe to share. */
public interface Detector {
  /** The signals that it gives errors for. */
  List<String> sensors();

  /** The signals that it only reads. */
  List<String> covariates();

  /** How many later rows it needs before a row's errors are known. */
  int lag();

  /** A stream that has seen nothing. Its first rows may give no errors. */
  ErrorStream open();

  ErrorStream restore(BinaryReader state);

  /** Its errors on a series, from an empty memory, as {@code [sensor][row]}. */
  default double[][] errorsOn(Series series) {
    ErrorStream stream = open();
    double[][] errors = new double[sensors().size()][series.rows().size()];
    int known = 0;
    for (Row row : series.rows()) {
      SensorErrors next = stream.accept(row).orElse(null);
      if (next != null) {
        for (int k = 0; k < errors.length; k++) {
          errors[k][known] = next.errors()[k];
        }
        known++;
      }
    }
    for (int k = 0; k < errors.length; k++) {
      errors[k] = Arrays.copyOf(errors[k], known);
    }
    return errors;
  }

  /** Writes what the detector's entry in {@link Detectors} reads. */
  void write(BinaryWriter out);
}
