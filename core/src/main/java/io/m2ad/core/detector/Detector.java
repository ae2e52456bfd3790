package io.m2ad.core.detector;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.series.Series;
import java.util.List;
import java.util.stream.IntStream;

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
    List<SensorErrors> rows =
        series.rows().stream().flatMap(row -> stream.accept(row).stream()).toList();
    return IntStream.range(0, sensors().size())
        .mapToObj(k -> rows.stream().mapToDouble(row -> row.errors()[k]).toArray())
        .toArray(double[][]::new);
  }

  /** Writes what the detector's entry in {@link Detectors} reads. */
  void write(BinaryWriter out);
}
