package io.m2ad.core.estimate;

import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.AssetDefinition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * How much higher each sensor reads on a new machine than on its sibling, when both do the same.
 * The new machine's few rows differ from the sibling's mean in two ways: by the load and the
 * weather of those days, and by its own build. The first moves the sensors together, as the
 * sibling's history shows. What that cannot explain is taken for the second.
 */
public final class SiblingOffsets {
  /** How far two machines of a type are expected to differ in a sensor, as a share of its range. */
  private static final double APART = 0.2;

  private static final double RIDGE = 1e-4;

  /** The rest of the new machine's rows, which are the least like its others, do not count. */
  private static final double KEPT = 0.8;

  private final Stops stops;
  private final Map<String, Double> offsets;
  private final int runningRows;

  private SiblingOffsets(Stops stops, Map<String, Double> offsets, int runningRows) {
    this.runningRows = runningRows;
    this.stops = stops;
    this.offsets = offsets;
  }

  /**
   * Of the new machine, whose rows are {@code own}.
   *
   * @param sibling a healthy history, in which {@code sensors} and {@code covariates} have values
   */
  public static SiblingOffsets between(
      Series sibling,
      Series own,
      List<String> sensors,
      List<String> covariates,
      AssetDefinition definition) {
    RunningRows running = RunningRows.of(sibling, sensors, covariates, definition);
    Inputs inputs = running.inputs();
    double[][] covariance = running.moments().ridged(RIDGE);
    for (int k = 0; k < sensors.size(); k++) {
      covariance[k][k] += APART * APART;
    }
    Map<List<Integer>, double[][]> inverses = new HashMap<>();
    List<double[]> byRow = new ArrayList<>();
    double[] terms = inputs.blank();
    for (Row row : own.rows()) {
      inputs.advance(row, new double[0], terms);
      if (!running.stops().covers(row)) {
        int[] known = knownTerms(inputs, terms);
        double[][] inverse =
            inverses.computeIfAbsent(
                Arrays.stream(known).boxed().toList(), any -> Sweep.inverse(covariance, known));
        byRow.add(offsetsIn(terms, running.moments().means(), known, inverse, sensors.size()));
      }
    }
    double[] typical = trimmedMeans(byRow, sensors.size());
    Map<String, Double> offsets = new HashMap<>();
    for (int k = 0; k < typical.length; k++) {
      SignalScale scale = inputs.signals().get(k);
      double offset = typical[k] * scale.range();
      if (Double.isFinite(offset)) {
        // Readings keep their last digit, by which a model tells how coarse a sensor is.
        offsets.put(
            scale.signal(),
            scale.digit() == 0 ? offset : Math.rint(offset / scale.digit()) * scale.digit());
      }
    }
    return new SiblingOffsets(running.stops(), offsets, byRow.size());
  }

  /** How many of the new machine's rows they rest on. */
  public int runningRows() {
    return runningRows;
  }

  /** Whether the new machine has read this sensor while it ran. */
  public boolean has(String sensor) {
    return offsets.containsKey(sensor);
  }

  /** A row of the sibling, as the new machine would have read it. At a stop they read alike. */
  public Row applyTo(Row row) {
    if (stops.covers(row)) {
      return row;
    }
    Map<String, Double> numbers = new LinkedHashMap<>(row.numbers());
    offsets.forEach((sensor, offset) -> numbers.computeIfPresent(sensor, (any, v) -> v + offset));
    return new Row(row.time(), numbers, row.texts());
  }

  /** A sensor's running average would carry its offset a second time. */
  private static int[] knownTerms(Inputs inputs, double[] terms) {
    List<Integer> averages =
        IntStream.range(0, inputs.sensors()).map(inputs::averageOf).boxed().toList();
    return IntStream.range(0, terms.length)
        .filter(i -> !Double.isNaN(terms[i]) && !averages.contains(i))
        .toArray();
  }

  /** The most likely offsets, by this row alone; NaN for a sensor that it lacks. */
  private static double[] offsetsIn(
      double[] terms, double[] means, int[] known, double[][] inverse, int sensors) {
    double[] offsets = new double[sensors];
    Arrays.fill(offsets, Double.NaN);
    for (int i = 0; i < known.length && known[i] < sensors; i++) {
      double sum = 0;
      for (int j = 0; j < known.length; j++) {
        sum += inverse[i][j] * (terms[known[j]] - means[known[j]]);
      }
      offsets[known[i]] = APART * APART * sum;
    }
    return offsets;
  }

  /** All sensors take the same rows, so that those which move together stay together. */
  private static double[] trimmedMeans(List<double[]> rows, int sensors) {
    double[] medians = new double[sensors];
    Arrays.setAll(medians, k -> Sorted.of(rows.stream().mapToDouble(r -> r[k]).toArray()).at(0.5));
    List<double[]> kept =
        rows.stream()
            .sorted(Comparator.comparingDouble(row -> distance(row, medians)))
            .limit((long) Math.ceil(KEPT * rows.size()))
            .toList();
    double[] means = new double[sensors];
    Arrays.setAll(
        means,
        k ->
            kept.stream()
                .mapToDouble(row -> row[k])
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN));
    return means;
  }

  private static double distance(double[] row, double[] centre) {
    return IntStream.range(0, row.length)
        .mapToDouble(k -> Math.abs(row[k] - centre[k]))
        .filter(Double::isFinite)
        .average()
        .orElse(Double.POSITIVE_INFINITY);
  }
}
