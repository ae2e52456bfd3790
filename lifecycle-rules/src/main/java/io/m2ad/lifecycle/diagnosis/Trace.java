package io.m2ad.lifecycle.diagnosis;

import io.m2ad.core.series.Medians;
import io.m2ad.lifecycle.diagnosis.Observation.Reading;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;

/** One sensor's readings in some rows, oldest first. A figure of too few readings is NaN. */
record Trace(List<Reading> readings) {
  static Trace of(String signal, List<Observation> rows) {
    return new Trace(
        rows.stream().map(row -> row.sensors().get(signal)).filter(Objects::nonNull).toList());
  }

  int size() {
    return readings.size();
  }

  double observed(int row) {
    return readings.get(row).observed();
  }

  double median(ToDoubleFunction<Reading> field) {
    return median(readings.stream().mapToDouble(field).toArray());
  }

  static double median(double[] values) {
    return values.length == 0 ? Double.NaN : Medians.of(values.clone());
  }

  double lowest() {
    return readings.stream().mapToDouble(Reading::observed).min().orElse(Double.NaN);
  }

  double highest() {
    return readings.stream().mapToDouble(Reading::observed).max().orElse(Double.NaN);
  }

  /** 0 if no row has one. */
  double band() {
    double[] bands =
        readings.stream().mapToDouble(Reading::band).filter(band -> band > 0).toArray();
    return bands.length == 0 ? 0 : median(bands);
  }

  /** The change from one row to the next that this share of such changes stays within. */
  double step(double share) {
    double[] steps = new double[Math.max(0, size() - 1)];
    Arrays.setAll(steps, i -> Math.abs(observed(i + 1) - observed(i)));
    Arrays.sort(steps);
    return steps.length == 0 ? Double.NaN : steps[(int) Math.round(share * (steps.length - 1))];
  }
}
