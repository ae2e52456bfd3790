package io.m2ad.core.estimate;

import io.m2ad.core.calibration.SignalPath;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.AssetDefinition;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The rows of a history in which the machine ran, ready for the regression.
 *
 * @param terms each row's, with NaN for those that it lacks
 */
record RunningRows(
    Stops stops,
    List<Row> rows,
    Inputs inputs,
    List<double[]> terms,
    Moments.Filled filled,
    Moments moments,
    List<int[]> related) {

  static RunningRows of(
      Series history, List<String> sensors, List<String> covariates, AssetDefinition definition) {
    Stops stops =
        Stops.of(
            history,
            Stream.concat(sensors.stream(), covariates.stream())
                .filter(
                    name ->
                        history.rows().stream().anyMatch(row -> row.numbers().containsKey(name)))
                .toList());
    List<Row> rows = history.rows().stream().filter(row -> !stops.covers(row)).toList();
    Inputs inputs =
        Inputs.of(new Series(history.interval(), rows), sensors, covariates, definition.computed());
    List<double[]> terms = new ArrayList<>();
    double[] latest = inputs.blank();
    for (Row row : history.rows()) {
      // The averages go on through a stop, as the machine cools down.
      inputs.advance(row, new double[0], latest);
      if (!stops.covers(row)) {
        terms.add(latest.clone());
      }
    }
    Moments.Filled filled = Moments.fill(terms);
    Moments moments = filled.moments();
    List<SignalPath> paths =
        sensors.stream()
            .map(
                name ->
                    SignalPath.of(Objects.requireNonNullElse(definition.signal(name).as(), name)))
            .toList();
    return new RunningRows(
        stops, rows, inputs, terms, filled, moments, RelatedSensors.of(inputs, moments, paths));
  }

  /** A term in every row. */
  double[] column(int term) {
    return terms.stream().mapToDouble(row -> row[term]).toArray();
  }

  /** In seconds: twice the time between two rows that is common, such as every night. */
  long longGap() {
    return 2
        * (long)
            Sorted.stepsOf(rows.stream().mapToDouble(row -> row.time().getEpochSecond()).toArray())
                .at(0.98);
  }

  Folds folds() {
    return new Folds(inputs, related, terms, filled);
  }
}
