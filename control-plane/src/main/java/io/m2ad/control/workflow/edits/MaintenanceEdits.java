package io.m2ad.control.workflow.edits;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.Maintenance;
import io.m2ad.control.history.History;
import io.m2ad.control.history.Sources;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.workflow.review.Reviews;
import io.m2ad.core.series.TimeRange;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Records the times in which people work on a machine, and pauses. */
@Singleton
public final class MaintenanceEdits {
  /** The job reads those that it has not passed with every row. */
  private static final int MOST_AHEAD = 200;

  private final Assets assets;
  private final Maintenance maintenance;
  private final History history;
  private final Sources sources;
  private final Reviews reviews;
  private final Clock clock;

  MaintenanceEdits(
      Assets assets,
      Maintenance maintenance,
      History history,
      Sources sources,
      Reviews reviews,
      Clock clock) {
    this.assets = assets;
    this.maintenance = maintenance;
    this.history = history;
    this.sources = sources;
    this.reviews = reviews;
    this.clock = clock;
  }

  public Maintenance.Window add(AssetId id, TimeRange span, @Nullable String note) {
    return assets.change(
        id,
        asset -> {
          Maintenance.Window window = maintenance.put(asset, span, note);
          Instant reached = Objects.requireNonNullElse(history.last(asset), Instant.MIN);
          if (maintenance.rows(asset).stream().filter(rows -> rows.to().isAfter(reached)).count()
              > MOST_AHEAD) {
            throw ApiException.conflict(
                "too-many-windows",
                "the asset has %d windows ahead of its rows, which is the limit"
                    .formatted(MOST_AHEAD));
          }
          reviews.byPerson(
              id,
              "maintenance",
              same -> "maintenance is recorded from %s to %s".formatted(span.from(), span.to()));
          return window;
        });
  }

  public void remove(AssetId id, long windowId) {
    reviews.byPerson(
        id,
        "maintenance",
        asset -> {
          Maintenance.Window window =
              maintenance
                  .find(asset, windowId)
                  .orElseThrow(
                      () ->
                          ApiException.notFound("the asset has no maintenance window " + windowId));
          maintenance.remove(asset, window);
          return "the maintenance from %s to %s is removed".formatted(window.from(), window.to());
        });
  }

  /** It covers the rows that arrive from now on, so that a backlog raises nothing either. */
  public void pause(AssetId id, String by) {
    reviews.byPerson(
        id,
        "pause",
        asset -> {
          if (!asset.paused()) {
            Instant current = asset.interval().start(clock.instant());
            maintenance.pause(asset, nextRow(asset).filter(current::isAfter).orElse(current));
          }
          return "the asset is paused by " + by;
        });
  }

  public void resume(AssetId id, String by) {
    reviews.byPerson(
        id,
        "resume",
        asset -> {
          if (asset.retiredAt() != null) {
            throw ApiException.conflict(
                "retired", "%s is retired; bring it back instead".formatted(id.asset()));
          }
          if (asset.paused()) {
            maintenance.resume(asset, nextRow(asset).orElse(Instant.MIN));
            sources.waitAfresh(asset, clock.instant());
          }
          return "the asset is resumed by " + by;
        });
  }

  private Optional<Instant> nextRow(Asset asset) {
    return Optional.ofNullable(history.last(asset)).map(asset.interval()::next);
  }
}
