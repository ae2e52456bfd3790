package io.m2ad.control.workflow.overview;

import io.m2ad.control.alert.AlertLists;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.LevelChanges;
import io.m2ad.control.asset.Maintenance;
import io.m2ad.control.history.ScoreLists;
import io.m2ad.control.model.Activations;
import io.m2ad.control.workflow.labels.SignalLabels;
import io.m2ad.core.series.TimeRange;
import io.m2ad.lifecycle.journal.Journal;
import io.m2ad.plots.Mark;
import io.m2ad.plots.Plots;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** What the console draws of an asset. */
@Singleton
public final class AssetPlots {
  public static final int MOST_POINTS = 2000;

  private final Assets assets;
  private final Maintenance maintenance;
  private final LevelChanges levelChanges;
  private final Activations activations;
  private final AlertLists alertLists;
  private final SignalLabels signalLabels;
  private final ScoreLists scoreLists;

  AssetPlots(
      Assets assets,
      Maintenance maintenance,
      LevelChanges levelChanges,
      Activations activations,
      AlertLists alertLists,
      SignalLabels signalLabels,
      ScoreLists scoreLists) {
    this.assets = assets;
    this.maintenance = maintenance;
    this.levelChanges = levelChanges;
    this.activations = activations;
    this.alertLists = alertLists;
    this.signalLabels = signalLabels;
    this.scoreLists = scoreLists;
  }

  /** {@code last} is a length of time up to the newest score, in place of the span's start. */
  public Plots of(AssetId id, TimeRange asked, Optional<Duration> last, int points) {
    return assets.read(
        id,
        asset -> {
          TimeRange span =
              last.flatMap(
                      back ->
                          scoreLists
                              .extent(asset, asked)
                              .map(extent -> new TimeRange(extent.to().minus(back), asked.to())))
                  .orElse(asked);
          ScoreLists.Thinned thinned = scoreLists.worstPerPart(asset, span, points);
          return Plots.of(
              thinned.rows(),
              thinned.part(),
              asset.definition(),
              signalLabels.of(asset).units(),
              marks(asset, span));
        });
  }

  private List<Mark> marks(Asset asset, TimeRange span) {
    Stream<Mark> alerts =
        alertLists.during(asset, span).stream()
            .flatMap(alert -> Mark.of(alert, asset.interval()).stream());
    Stream<Mark> levels =
        levelChanges.all(asset).stream()
            .map(change -> Mark.levelChange(change.signal(), change.time()));
    Stream<Mark> swaps =
        activations.all(asset).stream()
            .map(
                activation ->
                    Mark.at(
                        Mark.Kind.MODEL,
                        activation.effectiveFrom(),
                        "model " + activation.version()));
    return Stream.of(alerts, levels, swaps, maintenanceOf(asset))
        .flatMap(marks -> marks)
        .filter(mark -> mark.touches(span))
        .distinct()
        .sorted(Comparator.comparing(Mark::from))
        .toList();
  }

  public Stream<Mark> maintenanceOf(Asset asset) {
    return maintenance.all(asset).stream()
        .map(
            window ->
                Mark.over(
                    Mark.Kind.MAINTENANCE,
                    window.from(),
                    window.to().equals(Journal.OPEN) ? null : window.to(),
                    Objects.requireNonNullElse(window.note(), "maintenance")));
  }
}
