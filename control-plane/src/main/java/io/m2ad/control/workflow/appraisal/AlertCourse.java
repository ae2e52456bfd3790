package io.m2ad.control.workflow.appraisal;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.history.ScoreLists;
import io.m2ad.control.history.Scores;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.core.baseline.Level;
import io.m2ad.core.estimate.Conditions;
import io.m2ad.core.model.Score;
import io.m2ad.core.model.SensorScore;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.SignalLimits;
import io.m2ad.lifecycle.prognosis.Prognosis;
import io.m2ad.lifecycle.prognosis.TimeToLimit;
import io.m2ad.lifecycle.recognition.FaultPattern;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.ScoredRow;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Works out an anomaly's pattern and its time to limit from the stored scores. */
@Singleton
final class AlertCourse {
  private static final int ROWS_AT_A_TIME = 1000;

  private final Scores scores;
  private final ScoreLists scoreLists;

  AlertCourse(Scores scores, ScoreLists scoreLists) {
    this.scores = scores;
    this.scoreLists = scoreLists;
  }

  /** What is known of it, with the flagged rows that have come since. */
  FaultPattern pattern(Asset asset, Alert alert, FaultPattern known, Instant asOf) {
    Instant last = Objects.requireNonNullElse(alert.end(), asOf);
    // In a backlog, rows of the next alert can arrive before the word of this one's end.
    boolean overshot = alert.end() != null && known.last().filter(last::isBefore).isPresent();
    FaultPattern pattern = overshot ? FaultPattern.EMPTY : known;
    Instant from = pattern.last().map(time -> time.plusSeconds(1)).orElse(alert.start());
    while (!from.isAfter(last)) {
      List<ScoredRow> rows =
          scoreLists.oldest(asset, new TimeRange(from, last.plusSeconds(1)), ROWS_AT_A_TIME);
      pattern = pattern.with(rows.stream().map(AlertCourse::scoreOf).toList());
      from = (rows.isEmpty() ? last : rows.get(rows.size() - 1).time()).plusSeconds(1);
    }
    return pattern;
  }

  Optional<TimeToLimit> timeToLimit(Asset asset, Alert alert, Instant newest) {
    Map<String, SignalLimits> limits = new HashMap<>();
    asset
        .definition()
        .signals()
        .forEach((signal, settings) -> limits.put(signal, settings.description().limits()));
    limits.values().removeIf(SignalLimits.NONE::equals);
    if (alert.end() != null || newest.isBefore(alert.start()) || limits.isEmpty()) {
      return Optional.empty();
    }
    List<Instant> times =
        new ArrayList<>(
            scores.judgedTimes(
                asset,
                new TimeRange(Instant.EPOCH, newest.plusSeconds(1)),
                Prognosis.rowsNeeded(
                    Duration.between(alert.start(), newest).dividedBy(asset.interval().length())
                        + 1)));
    Collections.reverse(times);
    List<ScoredRow> rows = scoreLists.at(asset, Prognosis.rowsToRead(times, alert.start()));
    return Prognosis.of(rows.stream().map(AlertCourse::scoreOf).toList(), alert.start(), limits);
  }

  private static Score scoreOf(ScoredRow row) {
    List<SensorScore> sensors = new ArrayList<>();
    row.sensors()
        .forEach(
            (signal, sensor) ->
                sensors.add(
                    new SensorScore(
                        signal,
                        "",
                        sensor.share(),
                        sensor.observed(),
                        sensor.expected(),
                        sensor.error(),
                        new Level(sensor.baselineOffset(), sensor.tolerance(), null),
                        null,
                        Objects.requireNonNullElse(sensor.band(), 0.0),
                        Map.of())));
    Conditions conditions =
        row.mode() == null
            ? Conditions.UNKNOWN
            : new Conditions(Columns.constant(row.mode(), Conditions.Mode.class), List.of());
    return new Score(row.time(), row.score(), row.threshold(), row.pValue(), sensors, conditions);
  }
}
