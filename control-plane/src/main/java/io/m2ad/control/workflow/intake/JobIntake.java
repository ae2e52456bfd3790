package io.m2ad.control.workflow.intake;

import io.m2ad.control.alert.AlertLists;
import io.m2ad.control.alert.Alerts;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.LevelChanges;
import io.m2ad.control.history.Scores;
import io.m2ad.control.model.Models;
import io.m2ad.control.model.WatchLists;
import io.m2ad.control.workflow.push.ModelSupply;
import io.m2ad.lifecycle.Calm;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.ModelRef;
import io.m2ad.protocol.ScoredRow;
import io.m2ad.protocol.Status;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Stores what the job says. What it says of an asset that does not exist is passed over. */
@Singleton
final class JobIntake {
  private final Assets assets;
  private final LevelChanges levelChanges;
  private final Scores scores;
  private final Models models;
  private final WatchLists watchLists;
  private final Alerts alerts;
  private final AlertLists alertLists;
  private final ModelSupply supply;
  private final SetAsideAlerts setAsideAlerts;

  JobIntake(
      Assets assets,
      LevelChanges levelChanges,
      Scores scores,
      Models models,
      WatchLists watchLists,
      Alerts alerts,
      AlertLists alertLists,
      ModelSupply supply,
      SetAsideAlerts setAsideAlerts) {
    this.assets = assets;
    this.levelChanges = levelChanges;
    this.scores = scores;
    this.models = models;
    this.watchLists = watchLists;
    this.alerts = alerts;
    this.alertLists = alertLists;
    this.supply = supply;
    this.setAsideAlerts = setAsideAlerts;
  }

  void takeScores(List<Received<ScoredRow>> messages, LockedAssets locked) {
    locked.readNames(locked.keysOf(messages));
    each(
        messages,
        locked,
        (asset, row) -> {
          scores.add(asset, row, locked.namesOf(asset.key()));
          // After a gap, the job may have passed rows by.
          boolean next =
              !row.time().isAfter(locked.lastScoreOf(asset).plus(asset.interval().length()));
          reviewUnless(next && isCalmAt(row.time(), asset, locked), asset, locked);
          locked.noteScore(asset, row.time());
        });
  }

  void takePartialScores(List<Received<Decoding.PartialScore>> messages, LockedAssets locked) {
    takeScores(
        messages.stream().map(each -> new Received<>(each.asset(), each.message().row())).toList(),
        locked);
    each(
        messages,
        locked,
        (asset, part) -> scores.addSensors(asset, part.row(), locked.namesOf(asset.key())));
  }

  void takeAlerts(List<Received<Alert>> messages, LockedAssets locked, Instant now) {
    each(
        messages,
        locked,
        (asset, alert) -> {
          // The control plane hears its own too.
          if (alert.kind().equals(Alert.ANOMALY)
              && alert.problem() == null
              && !Alert.DELETED.equals(alert.reason())) {
            alerts.merge(asset, alert, now);
          }
        });
  }

  void takeStatuses(List<Received<Status>> messages, LockedAssets locked, Instant now) {
    List<Long> keys = locked.keysOf(messages);
    Map<Long, Set<ModelRef>> own = models.refsOfEach(keys);
    WatchLists.Known lists = watchLists.knownOf(keys);
    Set<Long> alerting = new HashSet<>(alertLists.withFiring(keys));
    // These read, and so come first: a read would cut the batch of the others short.
    each(
        messages,
        locked,
        (asset, status) -> {
          if (alerting.contains(asset.key())
              || status.latestAlert() != null
              || status.setAside() != null) {
            setAsideAlerts.follow(asset, status.setAside(), now);
            alerts.reconcile(
                asset, status, span -> scores.lastFlagged(asset, span.from(), span.to()), now);
            alerting.add(asset.key());
          }
        });
    each(
        messages,
        locked,
        (asset, status) ->
            take(asset, status, own.getOrDefault(asset.key(), Set.of()), lists, locked));
  }

  private void take(
      Asset asset, Status status, Set<ModelRef> own, WatchLists.Known lists, LockedAssets locked) {
    Integer active = versionOf(status.model(), own);
    Integer held = status.nextModel() == null ? active : versionOf(status.nextModel(), own);
    Asset after = assets.noteStatus(asset, active, held, status.lastScored());
    locked.put(after);
    // The status of an asset that is set aside leaves these out, though they still hold.
    if (status.setAside() == null) {
      levelChanges.replace(asset, Objects.requireNonNullElse(status.levelChanges(), List.of()));
      if (active != null) {
        watchLists.report(asset, active, status.watchList(), lists);
      }
    }
    Integer intended = asset.intendedVersion();
    if (intended != null && !intended.equals(held)) {
      supply.request(asset);
    } else {
      supply.confirm(asset);
    }
    Instant was = asset.lastScored();
    Instant reached = after.lastScored();
    reviewUnless(
        Objects.equals(active, intended)
            && Objects.equals(active, asset.activeVersion())
            && was != null
            && reached != null
            && !reached.isBefore(was)
            && isCalmAt(reached, asset, locked),
        asset,
        locked);
  }

  private static boolean isCalmAt(Instant scored, Asset asset, LockedAssets locked) {
    Calm calm = locked.calmOf(asset.key());
    return calm != null && scored.isBefore(calm.scoresBefore());
  }

  private static void reviewUnless(boolean calm, Asset asset, LockedAssets locked) {
    if (!calm && asset.intendedVersion() != null) {
      locked.reviewSoon(asset);
    }
  }

  private static @Nullable Integer versionOf(@Nullable ModelRef model, Set<ModelRef> own) {
    return model != null && own.contains(model) ? model.version() : null;
  }

  private static <T> void each(
      List<Received<T>> messages, LockedAssets locked, BiConsumer<Asset, T> store) {
    for (Received<T> next : messages) {
      Optional.ofNullable(locked.find(next.asset()))
          .ifPresent(asset -> store.accept(asset, next.message()));
    }
  }
}
