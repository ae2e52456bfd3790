package io.m2ad.lifecycle.retraining;

import io.m2ad.core.baseline.Change;
import io.m2ad.core.detector.SensorErrors;
import io.m2ad.core.io.Words;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.Score;
import io.m2ad.core.series.Row;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.lifecycle.Rows;
import io.m2ad.lifecycle.journal.Journal;
import io.m2ad.lifecycle.shift.Finding;
import io.m2ad.lifecycle.shift.ShiftDetection;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What is held against a candidate that no person has asked for. */
record Objections(Model current, Model candidate, Selection.Order order, Journal journal) {
  /**
   * With the asset as it was, errors that are this much larger in training are something learnt
   * that should not be.
   */
  private static final double DULLER = 2;

  /** {@code played} is the candidate's work on the rows that were held back, and their lead-up. */
  List<String> on(List<Row> rows, Trial.Played played) {
    List<Score> sampled =
        played.scores().stream().filter(score -> journal.pace().samples(score.time())).toList();
    if (rows.size() < Rows.WINDOW / 2 || sampled.size() < Rows.WINDOW) {
      return List.of(
          "it could be tried on only %d recent rows"
              .formatted(Math.min(rows.size(), sampled.size())));
    }
    List<String> objections = new ArrayList<>();
    List<String> moved =
        candidate.estimator().isPresent() ? listed(played.watchList()) : shifted(sampled);
    if (!moved.isEmpty()) {
      objections.add("the recent rows have already moved away from it in " + Words.few(moved));
    }
    List<String> lost = lost(rows.get(rows.size() - 1));
    if (!lost.isEmpty()) {
      objections.add("it had too few values to learn the live sensors " + Words.few(lost));
    }
    List<String> duller =
        candidate.detector().sensors().stream()
            .filter(sensor -> !order.definition().excludes(sensor))
            .filter(isDuller(Objections::usualErrors).or(isDuller(Objections::bands)))
            .sorted()
            .toList();
    if (order.cause().isRoutine() && !duller.isEmpty()) {
      objections.add("it takes errors over twice as large as normal in " + Words.few(duller));
    }
    if (order.cause() == Cause.HISTORY_GREW && current.manifest().isBorrowed() && !isKeener()) {
      objections.add("its normal bands are no narrower than those of the borrowed model");
    }
    return objections;
  }

  /** By the geometric mean over the sensors that both estimate; true if there are none. */
  private boolean isKeener() {
    Map<String, Double> before = bands(current);
    return bands(candidate).entrySet().stream()
            .mapToDouble(
                band -> Math.log(band.getValue() / before.getOrDefault(band.getKey(), Double.NaN)))
            .filter(Double::isFinite)
            .average()
            .orElse(-1)
        < 0;
  }

  /** Drift that has left the normal band so soon may be wear, of which it has learnt the start. */
  private List<String> listed(List<Change> watchList) {
    AssetDefinition definition = order.definition();
    Map<String, Double> bands = bands(candidate);
    return watchList.stream()
        .filter(change -> !definition.excludes(change.signal()))
        .filter(change -> !journal.isStuck(change.signal(), change.levelFrom()))
        .filter(
            change ->
                change.course() != Change.Course.DRIFT
                    || (definition.signal(change.signal()).direction().harms(change.size())
                        && Math.abs(change.size()) > bands.getOrDefault(change.signal(), 0.0)))
        .map(Change::signal)
        .toList();
  }

  private List<String> shifted(List<Score> scores) {
    List<String> sensors = candidate.detector().sensors();
    List<SensorErrors> errors =
        scores.stream().map(score -> ShiftDetection.errorsOf(score, sensors)).toList();
    Set<String> excluded =
        sensors.stream().filter(order.definition()::excludes).collect(Collectors.toSet());
    Journal unshifted =
        new Journal(journal.pace(), List.of(), List.of(), List.of(), journal.stuck(), Set.of());
    return new ShiftDetection(candidate, unshifted, excluded)
        .find(errors, true)
        .map(Finding::mainSignals)
        .orElse(List.of());
  }

  private List<String> lost(Row newest) {
    AssetDefinition definition = order.definition();
    return current.detector().sensors().stream()
        .filter(
            sensor ->
                !candidate.detector().sensors().contains(sensor)
                    && !definition.excludes(sensor)
                    && !definition.covariates().contains(sensor))
        .filter(sensor -> newest.has(sensor) && !journal.isStuck(sensor, newest.time()))
        .toList();
  }

  private Predicate<String> isDuller(Function<Model, Map<String, Double>> errorsOf) {
    Map<String, Double> before = errorsOf.apply(current);
    Map<String, Double> after = errorsOf.apply(candidate);
    return sensor ->
        after.getOrDefault(sensor, 0.0)
            > DULLER * before.getOrDefault(sensor, Double.POSITIVE_INFINITY);
  }

  /** In each sensor's own unit. Errors that have none cannot be compared between models. */
  private static Map<String, Double> usualErrors(Model model) {
    Map<String, Double> errors = new HashMap<>();
    model.baseline().sensors().stream()
        .filter(usual -> usual.unit() > 0)
        .forEach(usual -> errors.put(usual.signal(), usual.high() * usual.unit()));
    return errors;
  }

  /** Those of its estimate, in each sensor's own unit; empty if it has none. */
  private static Map<String, Double> bands(Model model) {
    Map<String, Double> bands = new HashMap<>();
    List<String> sensors = model.detector().sensors();
    model
        .estimator()
        .ifPresent(
            estimator ->
                IntStream.range(0, sensors.size())
                    .forEach(k -> bands.put(sensors.get(k), estimator.bandOf(k))));
    return bands;
  }
}
