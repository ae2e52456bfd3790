package io.m2ad.control.workflow.health;

import io.m2ad.control.alert.AlertLists;
import io.m2ad.control.alert.Alerts;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.history.History;
import io.m2ad.control.history.RunningScores;
import io.m2ad.control.history.RunningScores.Activity;
import io.m2ad.control.history.RunningScores.Level;
import io.m2ad.control.history.ScoreLists;
import io.m2ad.core.detector.Detector;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.Fields;
import io.m2ad.lifecycle.dropout.Trouble;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Works out an asset's health from its stored scores, when it is asked for. So it costs intake
 * nothing, and follows corrections. Each method needs a transaction.
 */
@Singleton
public final class AssetHealth {
  /** A span with no start has so many intervals: 90 days of hourly rows. */
  private static final int USUAL_ROWS = 2160;

  private final RunningScores scores;
  private final ScoreLists scoreLists;
  private final History history;
  private final Alerts alerts;
  private final AlertLists alertLists;

  AssetHealth(
      RunningScores scores,
      ScoreLists scoreLists,
      History history,
      Alerts alerts,
      AlertLists alertLists) {
    this.scores = scores;
    this.scoreLists = scoreLists;
    this.history = history;
    this.alerts = alerts;
    this.alertLists = alertLists;
  }

  /** Null while the asset is not being judged, and until it has run. */
  public @Nullable Health now(Asset asset) {
    if (asset.paused()
        || asset.activeVersion() == null
        || alerts.troubles(asset).stream().anyMatch(trouble -> trouble.type().blinds())) {
      return null;
    }
    return scores
        .newest(asset)
        .filter(newest -> newest.activity() != Activity.NOT_JUDGED && !lags(asset, newest))
        .flatMap(newest -> scores.lastRun(asset, newest).flatMap(last -> at(asset, last, newest)))
        .orElse(null);
  }

  private boolean lags(Asset asset, Level newest) {
    Instant lastRow = history.last(asset);
    return lastRow != null && asset.interval().gap(newest.time(), lastRow) >= Detector.LONGEST_LAG;
  }

  private Optional<Health> at(Asset asset, Instant lastRun, Level newest) {
    return levelsBefore(asset, lastRun.plusSeconds(1)).stream()
        .map(Level::level)
        .max(Double::compare)
        .map(level -> Health.of(level, lastRun, newest.activity() == Activity.RESTING));
  }

  private List<Level> levelsBefore(Asset asset, Instant time) {
    return scores.lastLevels(asset, new TimeRange(Instant.MIN, time), Health.ROWS);
  }

  /** Over the scored rows of a span, in at most so many parts. */
  public HealthHistory over(Asset asset, TimeRange asked, int most) {
    Duration interval = asset.interval().length();
    TimeRange scored = scoreLists.extent(asset, asked).orElse(null);
    if (scored == null) {
      return new HealthHistory(now(asset), interval, List.of());
    }
    TimeRange span =
        asked.from().equals(Instant.MIN)
            ? new TimeRange(
                Collections.max(
                    List.of(scored.from(), scored.to().minus(interval.multipliedBy(USUAL_ROWS)))),
                scored.to())
            : scored;
    long rows = Duration.between(span.from(), span.to()).dividedBy(interval);
    Duration part = interval.multipliedBy(Math.max(1, (rows + most - 1) / most));
    HealthParts parts = new HealthParts(span, part);
    List<TimeRange> unjudged = unjudged(asset, span);
    levelsBefore(asset, span.from()).forEach(parts::add);
    scores.eachLevel(
        asset,
        span,
        row -> {
          if (unjudged.stream().noneMatch(gap -> gap.contains(row.time()))) {
            parts.add(row);
          }
        });
    return new HealthHistory(now(asset), part, parts.points());
  }

  /** The few sensors that are left are still scored. */
  private List<TimeRange> unjudged(Asset asset, TimeRange span) {
    return alertLists.during(asset, span).stream()
        .filter(
            alert ->
                alert.problem() != null
                    && alert.problem().type().equals(Fields.spelling(Trouble.Type.CANNOT_JUDGE)))
        .map(alert -> new TimeRange(alert.start(), alert.end() == null ? Instant.MAX : alert.end()))
        .toList();
  }
}
