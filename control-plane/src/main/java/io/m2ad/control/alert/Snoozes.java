package io.m2ad.control.alert;

import io.m2ad.control.asset.ActionLog;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.platform.config.Addresses;
import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.events.Edit;
import io.m2ad.control.platform.events.OwnDeed;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Where;
import io.m2ad.core.BadInputException;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Puts alerts off until a date or until they worsen, and wakes them then. */
@Singleton
public final class Snoozes {
  /** The name of the worker that is woken when a snooze may be over. */
  public static final String WORKER = "follow-ups";

  /** An alert has worsened when it is this many times as severe. */
  private static final double WORSE = 1.5;

  private static final Duration LONGEST = Duration.ofDays(366);
  private static final String OVER =
      "snoozed_by IS NOT NULL AND (snoozed_until <= ? OR snoozed_below <= severity)";

  private final Database db;
  private final Changes changes;
  private final Assets assets;
  private final ActionLog actions;
  private final Alerts alerts;
  private final AlertLists alertLists;
  private final Clock clock;

  Snoozes(
      Database db,
      Changes changes,
      Assets assets,
      ActionLog actions,
      Alerts alerts,
      AlertLists alertLists,
      Clock clock) {
    this.db = db;
    this.changes = changes;
    this.assets = assets;
    this.actions = actions;
    this.alerts = alerts;
    this.alertLists = alertLists;
    this.clock = clock;
  }

  /** It takes the place of an earlier snooze. */
  public AlertView snooze(
      AssetId id, String alertId, @Nullable Instant until, boolean untilWorse, String by) {
    checkEnd(until, untilWorse);
    return assets.change(
        id,
        asset -> {
          AlertLists.Found found = alertLists.get(asset, alertId);
          Alert alert = found.view().alert();
          if (alert.end() != null) {
            throw ApiException.conflict(
                "resolved", "the alert is resolved, so there is nothing to snooze");
          }
          if (untilWorse && alert.problem() != null) {
            throw ApiException.conflict(
                "not-an-anomaly",
                "untilWorse",
                "a data-quality alert has no score that could grow; give a date");
          }
          db.execute(
              "UPDATE alerts SET snoozed_by = ?, snoozed_until = CAST(? AS BIGINT), snoozed_below ="
                  + " CAST(? AS DOUBLE PRECISION) WHERE serial = ?",
              by,
              until == null ? null : until.toEpochMilli(),
              untilWorse ? WORSE * alert.severity() : null,
              found.serial());
          db.wake(WORKER);
          return edited(asset, found.view());
        });
  }

  private void checkEnd(@Nullable Instant until, boolean untilWorse) {
    Instant now = clock.instant().truncatedTo(ChronoUnit.SECONDS);
    if (until == null && !untilWorse) {
      throw BadInputException.ofField(
          "until", "a snooze needs an end: a date, or that the alert worsens, or both");
    }
    if (until != null && (!until.isAfter(now) || until.isAfter(now.plus(LONGEST)))) {
      throw BadInputException.ofField(
          "until", "%s is not within a year after now, %s".formatted(until, now));
    }
  }

  /** By a person, who then knows of it, so nobody is told. */
  public AlertView end(AssetId id, String alertId) {
    return assets.change(
        id,
        asset -> {
          AlertLists.Found found = alertLists.get(asset, alertId);
          clear(found, clock.instant());
          return edited(asset, found.view());
        });
  }

  /** Ends the snoozes that are over. Each of those alerts needs a new acknowledgement. */
  public void wakeDue(Instant now) {
    for (long key :
        db.select("SELECT DISTINCT asset_id FROM alerts WHERE " + OVER, now.toEpochMilli())
            .mapTo(Long.class)
            .list()) {
      // Read again under the lock: a person, or another control plane, may have been first.
      assets.changeIfThere(
          key,
          asset ->
              alertLists
                  .list(
                      new Where("serial").equal("asset_id", key).and(OVER, now.toEpochMilli()),
                      Integer.MAX_VALUE)
                  .forEach(found -> wake(asset, found, now)));
    }
  }

  /** When the next snooze with a date ends. */
  public Optional<Instant> nextEnd() {
    return db.select("SELECT MIN(snoozed_until) FROM alerts WHERE snoozed_by IS NOT NULL")
        .mapTo(Long.class)
        .findOne()
        .map(Instant::ofEpochMilli);
  }

  void follow(@Observes AlertEvent.Changed event) {
    if (hasWorsened(event.view())) {
      db.wake(WORKER);
    }
  }

  private static boolean hasWorsened(AlertView view) {
    Handling.Snooze snooze = view.handling().snooze();
    return snooze != null
        && snooze.untilSeverity() != null
        && view.alert().severity() >= snooze.untilSeverity();
  }

  private void wake(Asset asset, AlertLists.Found found, Instant now) {
    Alert alert = found.view().alert();
    String why = hasWorsened(found.view()) ? "it has worsened" : "its date has come";
    clear(found, now);
    alerts.clearAcknowledgement(asset, alert.id());
    String words = "the snooze of the alert from %s is over, as %s".formatted(alert.start(), why);
    actions.automatic(asset, "wake", words, now);
    changes.record(new OwnDeed("/api/v1" + Addresses.pathOf(alert), words));
    changes.record(new AlertEvent.Woken(alerts.changed(asset, alert.id()), why));
  }

  private void clear(AlertLists.Found found, Instant now) {
    db.execute(
        "UPDATE alerts SET waiting_since = ?, escalated_at = NULL, "
            + Handling.NO_SNOOZE
            + " WHERE serial = ? AND snoozed_by IS NOT NULL",
        now.toEpochMilli(),
        found.serial());
  }

  private AlertView edited(Asset asset, AlertView before) {
    AlertView after = alerts.changed(asset, before.alert().id());
    changes.record(
        Edit.ofField(
            "alerts/" + before.alert().id(),
            "snooze",
            before.handling().snooze(),
            after.handling().snooze()));
    return after;
  }
}
