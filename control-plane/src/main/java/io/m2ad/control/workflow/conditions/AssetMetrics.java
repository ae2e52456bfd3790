package io.m2ad.control.workflow.conditions;

import io.m2ad.control.alert.Priority;
import io.m2ad.control.platform.config.MetricsSettings;
import io.m2ad.control.platform.metrics.Level;
import io.m2ad.control.workflow.health.Health;
import io.m2ad.control.workflow.overview.AssetSummary;
import io.m2ad.control.workflow.overview.Fleet;
import io.micrometer.core.instrument.Tags;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** The series of single assets, for as many as the settings allow. */
@Singleton
public final class AssetMetrics {
  private final Fleet fleet;
  private final MetricsSettings settings;

  AssetMetrics(Fleet fleet, MetricsSettings settings) {
    this.fleet = fleet;
    this.settings = settings;
  }

  /** Which assets have series stays the same from scrape to scrape, unless some begin to alert. */
  public List<Level> take() {
    if (settings.assets() <= 0) {
      return List.of();
    }
    List<Fleet.Glance> all = fleet.of(List.of());
    List<Fleet.Glance> chosen =
        all.stream()
            .sorted(
                Comparator.comparingInt((Fleet.Glance glance) -> -glance.firing().need())
                    .thenComparingLong(Fleet.Glance::key))
            .limit(settings.assets())
            .toList();
    List<Level> levels =
        new ArrayList<>(
            Level.of(
                "assets_without_series",
                "Assets beyond the limit, which have no series of their own.",
                (double) all.size() - chosen.size()));
    fleet.summarize(chosen, (asset, glance, summary) -> levelsOf(summary)).forEach(levels::addAll);
    return levels;
  }

  private static List<Level> levelsOf(AssetSummary asset) {
    Tags labels =
        Tags.of(
            "site", asset.site(),
            "asset", asset.asset(),
            "area", Objects.requireNonNullElse(asset.profile().area(), ""),
            "line", Objects.requireNonNullElse(asset.profile().line(), ""));
    Health health = asset.health();
    Priority priority = asset.priority();
    Instant lastRow = asset.lastRow();
    List<Level> levels = new ArrayList<>();
    levels.add(
        Level.of(
            "asset_alerting",
            "1 if an anomaly is firing.",
            labels,
            Math.min(1, asset.firingAnomalies())));
    levels.add(
        Level.of(
            "asset_judged", "1 if its rows are being scored.", labels, health == null ? 0 : 1));
    levels.add(
        Level.of(
            "asset_priority",
            "Of its firing alerts: 0 for none, 1 for low to 4 for urgent.",
            labels,
            priority == null ? 0 : 1 + priority.number()));
    if (health != null) {
      levels.add(
          Level.of(
              "asset_health",
              "From 0 to 100; absent while it is not judged.",
              labels,
              health.figure()));
      levels.add(
          Level.of(
              "asset_score_ratio", "Its newest score over the threshold.", labels, asset.level()));
    }
    if (lastRow != null) {
      levels.add(
          Level.of(
              "asset_last_row_timestamp_seconds",
              "The time of its newest row.",
              labels,
              (double) lastRow.getEpochSecond()));
    }
    return levels;
  }
}
