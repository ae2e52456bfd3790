package io.m2ad.control.workflow.overview;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.LevelChanges;
import io.m2ad.control.asset.MachineTypes;
import io.m2ad.control.asset.ReviewQueue;
import io.m2ad.control.asset.Whereabouts;
import io.m2ad.control.history.History;
import io.m2ad.control.history.ScoreLists;
import io.m2ad.control.model.Models;
import io.m2ad.control.model.ReviewNotes;
import io.m2ad.control.model.WatchLists;
import io.m2ad.control.workflow.health.AssetHealth;
import io.m2ad.control.workflow.situation.Journals;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.settings.Preset;
import io.m2ad.lifecycle.journal.Journal;
import io.m2ad.lifecycle.retraining.Version;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.ScoredRow;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gathers all that an asset shows of itself. */
@Singleton
public final class AssetViews {
  private final Assets assets;
  private final LevelChanges levelChanges;
  private final ReviewQueue reviewQueue;
  private final History history;
  private final Models models;
  private final WatchLists watchLists;
  private final ReviewNotes reviewNotes;
  private final Journals journals;
  private final Standings standings;
  private final ScoreLists scoreLists;
  private final Clock clock;
  private final AssetHealth health;
  private final MachineTypes machineTypes;
  private final Whereabouts whereabouts;

  AssetViews(
      Assets assets,
      LevelChanges levelChanges,
      ReviewQueue reviewQueue,
      History history,
      Models models,
      WatchLists watchLists,
      ReviewNotes reviewNotes,
      Journals journals,
      Standings standings,
      ScoreLists scoreLists,
      Clock clock,
      AssetHealth health,
      MachineTypes machineTypes,
      Whereabouts whereabouts) {
    this.whereabouts = whereabouts;
    this.machineTypes = machineTypes;
    this.health = health;
    this.assets = assets;
    this.levelChanges = levelChanges;
    this.reviewQueue = reviewQueue;
    this.history = history;
    this.models = models;
    this.watchLists = watchLists;
    this.reviewNotes = reviewNotes;
    this.journals = journals;
    this.standings = standings;
    this.scoreLists = scoreLists;
    this.clock = clock;
  }

  public AssetView get(AssetId id) {
    return assets.read(id, this::of);
  }

  /** Within {@link Assets#read}. */
  public AssetView of(Asset asset) {
    History.Extent extent = history.extent(asset);
    Standing standing = standings.of(asset, () -> extent);
    Optional<ScoredRow> newest = scoreLists.newest(asset);
    return new AssetView(
        asset.id().site(),
        asset.id().asset(),
        standing.state(),
        standing.reason(),
        extent.rows(),
        extent.last(),
        asset.activeVersion(),
        asset.lastScored(),
        levelChanges.open(asset),
        newest.map(ScoredRow::mode).orElse(null),
        newest.map(ScoredRow::unseen).orElse(List.of()),
        watchLists.open(asset),
        adviceOn(asset),
        health.now(asset),
        models.borrowedFrom(asset),
        Optional.ofNullable(asset.machineType())
            .map(type -> AssetView.overridesOf(asset, machineTypes.get(type)))
            .orElse(Map.of()),
        asset.retiredAt(),
        whereabouts.formerIds(asset),
        assets.namesakesOf(asset.id()),
        outlookOf(asset),
        asset.revision(),
        asset.profile(),
        new AssetView.Typed(
            asset.machineType(), asset.typing() == null ? Map.of() : asset.typing().tags()),
        AssetView.definitionOf(asset.definition()));
  }

  private AssetView.Outlook outlookOf(Asset asset) {
    Journal journal = journals.of(asset);
    return new AssetView.Outlook(
        Fields.spelling(asset.retraining().policyOrDefault()),
        asset.intendedVersion(),
        asset.pinned(),
        models.undecided(asset).stream()
            .filter(version -> version.state() == Version.State.PROPOSED)
            .map(Version::number)
            .findFirst()
            .orElse(null),
        journal.openShift().map(shift -> ShiftView.of(shift, journal)).orElse(null),
        reviewNotes.outlook(asset),
        reviewNotes.reached(asset).tested(),
        !reviewQueue.isDueBy(asset.key(), clock.instant().plus(ReviewQueue.BURST)));
  }

  private @Nullable String adviceOn(Asset asset) {
    Integer version = asset.intendedVersion();
    return version != null
            && asset.definition().preset() != Preset.PAPER
            && models.lacksEstimator(asset, version)
        ? "model %d was trained by release 0.1.0; a new training would see more: slow wear, and when the machine stops and starts"
            .formatted(version)
        : null;
  }
}
