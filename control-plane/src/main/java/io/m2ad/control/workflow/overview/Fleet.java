package io.m2ad.control.workflow.overview;

import io.m2ad.control.alert.AlertLists;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.Profile;
import io.m2ad.control.history.History;
import io.m2ad.control.history.ScoreLists;
import io.m2ad.control.model.Models;
import io.m2ad.control.model.Training;
import io.m2ad.control.model.Trainings;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.workflow.health.AssetHealth;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.AssetId;
import io.m2ad.training.Trainer;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** All assets at a glance. It takes a few look-ups per asset, and reads no history. */
@Singleton
public final class Fleet {
  /**
   * What needs a person first: alerts by their {@linkplain AlertLists.Firing#need need}, failed
   * trainings, and then the nearest to their thresholds.
   */
  public static final Comparator<Glance> WORST_FIRST =
      Comparator.comparingInt(Glance::urgency)
          .thenComparingDouble(glance -> Math.max(glance.firing.severity(), glance.level))
          .reversed()
          .thenComparing(glance -> glance.id.toString());

  private final Database db;
  private final Assets assets;
  private final History history;
  private final Trainings trainings;
  private final AlertLists alertLists;
  private final Standings standings;
  private final ScoreLists scoreLists;
  private final AssetHealth health;
  private final Models models;

  /**
   * One asset.
   *
   * @param level its newest score over the threshold; 0 if it has none
   */
  public record Glance(
      long key,
      AssetId id,
      State state,
      @Nullable Instant lastRow,
      double level,
      boolean scored,
      AlertLists.Firing firing,
      Profile profile) {
    private int urgency() {
      if (state == State.PAUSED || state == State.RETIRED) {
        return 0;
      }
      if (firing.any()) {
        return 3 + firing.need();
      }
      return state == State.TRAINING_FAILED ? 3 : state == State.MONITORING ? 2 : 1;
    }
  }

  Fleet(
      Database db,
      Assets assets,
      History history,
      Trainings trainings,
      AlertLists alertLists,
      Standings standings,
      ScoreLists scoreLists,
      AssetHealth health,
      Models models) {
    this.models = models;
    this.health = health;
    this.db = db;
    this.assets = assets;
    this.history = history;
    this.trainings = trainings;
    this.alertLists = alertLists;
    this.standings = standings;
    this.scoreLists = scoreLists;
  }

  /** Of some sites, or of all if none is named, in the order in which they were made. */
  public List<Glance> of(List<String> siteNames) {
    return withRetired(siteNames).stream().filter(glance -> glance.state != State.RETIRED).toList();
  }

  /** The same, with those that have left the fleet. */
  public List<Glance> withRetired(List<String> siteNames) {
    return db.read(
        () -> {
          Map<Long, AlertLists.Firing> firing = alertLists.firing();
          Map<Long, Instant> lastRows = history.lastOfAll();
          Map<Long, Double> levels = scoreLists.newestLevelOfAll();
          Map<Long, Training.State> firstTrainingStates = trainings.firstStates();
          return assets.briefs(siteNames).stream()
              .map(
                  asset -> {
                    long key = asset.key();
                    AlertLists.Firing open = firing.getOrDefault(key, AlertLists.Firing.NONE);
                    State state =
                        State.of(
                            asset.retired(),
                            asset.paused(),
                            open.setAside(),
                            asset.active(),
                            asset.intended(),
                            open.cannotJudge(),
                            () -> Optional.ofNullable(firstTrainingStates.get(key)),
                            () -> history.hasRows(key, Trainer.ENOUGH_ROWS));
                    return new Glance(
                        key,
                        asset.id(),
                        state,
                        lastRows.get(key),
                        levels.getOrDefault(key, 0.0),
                        levels.containsKey(key),
                        open,
                        asset.profile());
                  })
              .toList();
        });
  }

  /** Gives {@code view} each of these assets that still exists, with its summary. */
  public <T> List<T> summarize(List<Glance> glances, Summarized<T> view) {
    return db.read(
        () ->
            glances.stream()
                .flatMap(
                    glance ->
                        assets
                            .find(glance.key)
                            .map(asset -> view.of(asset, glance, summaryOf(asset, glance)))
                            .stream())
                .toList());
  }

  /** The health figure of each that has one, by its key. */
  public Map<Long, Integer> healthOf(List<Glance> glances) {
    return db.read(
        () -> {
          Map<Long, Integer> figures = new HashMap<>();
          for (Glance glance : glances) {
            assets
                .find(glance.key)
                .map(health::now)
                .ifPresent(now -> figures.put(glance.key, now.figure()));
          }
          return figures;
        });
  }

  /** Makes one line of a list. */
  public interface Summarized<T> {
    T of(Asset asset, Glance glance, AssetSummary summary);
  }

  private AssetSummary summaryOf(Asset asset, Glance glance) {
    Standing standing = standings.of(asset, () -> history.extent(asset));
    return new AssetSummary(
        asset.id().site(),
        asset.id().asset(),
        standing.state(),
        standing.reason(),
        asset.interval().length(),
        glance.lastRow,
        asset.lastScored(),
        asset.activeVersion(),
        glance.level,
        glance.firing.anomalies(),
        glance.firing.dataQuality(),
        glance.firing.priority(),
        Fields.spelling(asset.definition().criticality()),
        health.now(asset),
        asset.machineType(),
        !models.borrowedFrom(asset).isEmpty(),
        asset.profile());
  }
}
