package io.m2ad.control.alert;

import io.m2ad.control.asset.Assets;
import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.events.Edit;
import io.m2ad.control.platform.store.Database;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Gives alerts to people. */
@Singleton
public final class Assignments {
  private static final int MOST_NAMES = 50;

  private final Database db;
  private final Changes changes;
  private final Assets assets;
  private final Alerts alerts;
  private final AlertLists alertLists;

  Assignments(Database db, Changes changes, Assets assets, Alerts alerts, AlertLists alertLists) {
    this.db = db;
    this.changes = changes;
    this.assets = assets;
    this.alerts = alerts;
    this.alertLists = alertLists;
  }

  /** A null {@code to} gives it to nobody. */
  public AlertView assign(AssetId id, String alertId, @Nullable String to, String by) {
    return assets.change(
        id,
        asset -> {
          AlertLists.Found found = alertLists.get(asset, alertId);
          String before = found.view().handling().assignedTo();
          if (Objects.equals(before, to)) {
            return found.view();
          }
          db.execute("UPDATE alerts SET assigned_to = ? WHERE serial = ?", to, found.serial());
          changes.record(Edit.ofField("alerts/" + alertId, "assignedTo", before, to));
          AlertView after = alerts.changed(asset, alertId);
          if (to != null) {
            changes.record(new AlertEvent.Assigned(after, to, by));
          }
          return after;
        });
  }

  /** Those who were last given an alert of a site. */
  public List<String> namesAt(String site) {
    return db.select(
            "SELECT assigned_to FROM alerts JOIN assets ON assets.id = asset_id WHERE site = ? AND"
                + " assigned_to IS NOT NULL GROUP BY assigned_to ORDER BY MAX(serial) DESC LIMIT ?",
            site,
            MOST_NAMES)
        .mapTo(String.class)
        .list();
  }
}
