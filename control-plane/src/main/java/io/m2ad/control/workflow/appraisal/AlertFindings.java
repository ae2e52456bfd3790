package io.m2ad.control.workflow.appraisal;

import io.m2ad.control.alert.Findings;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.history.RunningScores;
import io.m2ad.core.series.TimeRange;
import io.m2ad.lifecycle.diagnosis.ErrorTrend;
import io.m2ad.lifecycle.diagnosis.Evidence;
import io.m2ad.lifecycle.diagnosis.Labels;
import io.m2ad.lifecycle.diagnosis.Observation;
import io.m2ad.lifecycle.diagnosis.SensorOrMachine;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.ScoredRow;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads what the stored scores show of an anomaly. It reads about 240 rows, however long that is.
 */
@Singleton
final class AlertFindings {
  /** The newest running rows, whose highest score is the alert's present size. */
  private static final int PRESENT = 12;

  private final RunningScores scores;

  AlertFindings(RunningScores scores) {
    this.scores = scores;
  }

  /** Empty if it is no anomaly, or the asset has no scores. */
  Optional<Findings> of(Asset asset, Alert alert, Labels labels) {
    if (alert.problem() != null) {
      return Optional.empty();
    }
    return scores
        .newest(asset)
        .map(
            newest ->
                new Findings(
                    alert.end() != null ? alert.end() : newest.time(),
                    Optional.ofNullable(alert.end())
                        .or(() -> scores.lastRun(asset, newest))
                        .filter(
                            last -> !last.isBefore(alert.start()) && !alert.topSensors().isEmpty())
                        .map(last -> latest(asset, alert, labels, last, newest))
                        .orElse(null)));
  }

  private Findings.@Nullable Latest latest(
      Asset asset, Alert alert, Labels labels, Instant last, RunningScores.Level newestOfAll) {
    String signal = alert.topSensors().get(0).signal();
    Instant start = alert.start();
    Instant end = last.plusSeconds(1);
    List<ScoredRow> newest = scores.last(asset, new TimeRange(Instant.MIN, end), Evidence.ROWS);
    List<ScoredRow> own = newest.stream().filter(row -> !row.time().isBefore(start)).toList();
    ScoredRow row =
        own.stream()
            .filter(any -> any.sensors().containsKey(signal))
            .reduce((earlier, later) -> later)
            .orElse(null);
    if (row == null) {
      return null;
    }
    Evidence evidence =
        new Evidence(
            signal,
            start,
            observed(scores.last(asset, new TimeRange(Instant.MIN, start), Evidence.ROWS_BEFORE)),
            observed(
                own.size() < newest.size()
                    ? own
                    : scores.first(asset, new TimeRange(start, end), Evidence.ROWS)),
            observed(newest),
            observed(scores.at(asset, ErrorTrend.probes(start, row.time(), asset.interval()))));
    return new Findings.Latest(
        observed(row),
        row.time().isBefore(last)
            ? Findings.Since.SILENCE
            : last.isBefore(newestOfAll.time()) ? Findings.Since.REST : Findings.Since.NOTHING,
        row.mode() != null && row.mode().endsWith("-load"),
        own.stream()
            .skip(Math.max(0, own.size() - PRESENT))
            .mapToDouble(any -> any.threshold() > 0 ? any.score() / any.threshold() : 0)
            .max()
            .orElseThrow(),
        ErrorTrend.of(signal, evidence.probed(), evidence.newest()).orElse(null),
        SensorOrMachine.of(evidence, labels),
        Stream.of(evidence.first(), evidence.probed(), evidence.newest())
            .flatMap(List::stream)
            .filter(any -> !any.time().isBefore(start))
            .flatMap(any -> Stream.ofNullable(any.sensors().get(signal)))
            .max(Comparator.comparingDouble(reading -> Math.abs(reading.error())))
            .orElseThrow());
  }

  private static List<Observation> observed(List<ScoredRow> rows) {
    return rows.stream().map(AlertFindings::observed).toList();
  }

  static Observation observed(ScoredRow row) {
    Map<String, Observation.Reading> readings = new HashMap<>();
    row.sensors()
        .forEach(
            (signal, sensor) ->
                readings.put(
                    signal,
                    new Observation.Reading(
                        sensor.observed(),
                        sensor.expected(),
                        Objects.requireNonNullElse(sensor.band(), 0.0),
                        sensor.share())));
    return new Observation(row.time(), readings);
  }
}
