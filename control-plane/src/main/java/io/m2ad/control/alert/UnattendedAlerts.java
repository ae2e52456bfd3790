package io.m2ad.control.alert;

import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.control.asset.ActionLog;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.platform.config.Addresses;
import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.events.OwnDeed;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.protocol.Alert;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;

/** The firing alerts that nobody has acknowledged, snoozed or judged. */
@Singleton
public final class UnattendedAlerts {
  private static final String UNATTENDED =
      "state = 'firing' AND acknowledged_at IS NULL AND snoozed_by IS NULL AND feedback IS NULL";

  private final Database db;
  private final Changes changes;
  private final ActionLog actions;
  private final Alerts alerts;

  UnattendedAlerts(Database db, Changes changes, ActionLog actions, Alerts alerts) {
    this.db = db;
    this.changes = changes;
    this.actions = actions;
    this.alerts = alerts;
  }

  /** One wait of an alert for a person. It has another after a snooze, or if it fires anew. */
  public record Wait(long serial, Instant since, Alert alert, Appraisal appraisal) {}

  /** Those that have waited since this time or longer, oldest first. */
  public List<Wait> since(Instant time) {
    return db.select(
            "SELECT serial, waiting_since, message, appraisal FROM alerts WHERE "
                + UNATTENDED
                + " AND waiting_since <= ? ORDER BY serial",
            time.toEpochMilli())
        .map(
            (row, context) -> {
              Alert alert = Columns.fromJson(row, "message", new TypeReference<Alert>() {});
              return new Wait(
                  row.getLong("serial"),
                  Instant.ofEpochMilli(row.getLong("waiting_since")),
                  alert,
                  Appraisal.in(row, alert));
            })
        .list();
  }

  /** The answer holds for as long as its asset is locked. */
  public boolean goesOn(Wait wait) {
    return db.select(
            "SELECT 1 FROM alerts WHERE " + UNATTENDED + " AND serial = ? AND waiting_since = ?",
            wait.serial,
            wait.since.toEpochMilli())
        .mapTo(Integer.class)
        .findOne()
        .isPresent();
  }

  /** Records that it has been passed on. The asset must be locked. */
  public AlertView escalate(Asset asset, Wait wait, String receiver, Instant now) {
    db.execute(
        "UPDATE alerts SET escalated_at = COALESCE(escalated_at, ?) WHERE serial = ?",
        now.toEpochMilli(),
        wait.serial);
    String words =
        "the alert from %s is passed on to %s, as nobody has acknowledged it"
            .formatted(wait.alert.start(), receiver);
    actions.automatic(asset, "escalate", words, now);
    changes.record(new OwnDeed("/api/v1" + Addresses.pathOf(wait.alert), words));
    return alerts.changed(asset, wait.alert.id());
  }
}
