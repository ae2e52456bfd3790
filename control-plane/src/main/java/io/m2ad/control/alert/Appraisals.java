package io.m2ad.control.alert;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Where;
import io.m2ad.protocol.Alert;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Keeps each alert's {@link Appraisal}, and knows which are out of date. */
@Singleton
public final class Appraisals {
  /** The name of the worker that is woken when one is due. */
  public static final String WORKER = "appraiser";

  /** A query for the ids of the firing alerts that are yet to be appraised. */
  public static final String AWAITED =
      "SELECT id FROM alerts WHERE state = 'firing' AND appraisal_due";

  private final Database db;
  private final Changes changes;
  private final AlertLists alertLists;

  /**
   * An alert's place in the queue.
   *
   * @param reached the newest scored row that its appraisal has seen
   */
  public record Entry(long serial, long assetKey, @Nullable Instant reached) {}

  Appraisals(Database db, Changes changes, AlertLists alertLists) {
    this.db = db;
    this.changes = changes;
    this.alertLists = alertLists;
  }

  /** Those that have changed since they were appraised, the firing first. */
  public List<Entry> due(int most) {
    return entries(new Where("state, serial").and("appraisal_due"), most);
  }

  /** The firing anomalies, whose appraisals follow new scores. */
  public List<Entry> followed() {
    return entries(
        new Where("serial").equal("state", Alert.FIRING).equal("kind", Alert.ANOMALY),
        Integer.MAX_VALUE);
  }

  /** Empty if it is gone. */
  public Optional<AlertView> view(Entry entry) {
    return alertLists.views(new Where("serial").equal("serial", entry.serial), 1).stream()
        .findFirst();
  }

  /** Makes all of an asset's due. */
  public void outdate(Asset asset) {
    if (db.execute("UPDATE alerts SET appraisal_due = TRUE WHERE asset_id = ?", asset.key()) > 0) {
      db.wake(WORKER);
    }
  }

  /** For one that cannot be appraised, and must not hold up the others. */
  public void giveUp(Entry entry) {
    db.execute("UPDATE alerts SET appraisal_due = FALSE WHERE serial = ?", entry.serial);
  }

  /** The asset must be locked, and the alert be as it was appraised. */
  public void put(Asset asset, AlertView before, Appraisal appraisal) {
    SharedChange shared = appraisal.sharedChange();
    db.execute(
        "UPDATE alerts SET appraisal = ?, priority = ?, shared_by = ?, appraised_to = ?,"
            + " appraisal_due = FALSE WHERE asset_id = ? AND id = ?",
        Columns.toJson(appraisal),
        appraisal.priority().number(),
        appraisal.sharedBy(),
        Columns.seconds(appraisal.asOf()),
        asset.key(),
        before.alert().id());
    if (shared != null && before.appraisal().sharedChange() == null) {
      outdateOthers(asset, shared.machineType());
    }
    if (!appraisal.equals(before.appraisal())) {
      changes.record(
          new AlertEvent.Appraised(
              asset, alertLists.get(asset, before.alert().id()).view(), before.appraisal()));
    }
  }

  /** The first machines to alert were judged before their siblings' rows of that hour had come. */
  private void outdateOthers(Asset asset, String machineType) {
    db.execute(
        """
        UPDATE alerts SET appraisal_due = TRUE WHERE state = 'firing' AND kind = 'anomaly' AND shared_by IS NULL AND NOT appraisal_due
          AND asset_id IN (SELECT id FROM assets WHERE site = ? AND machine_type = ?)
        """,
        asset.id().site(),
        machineType);
    db.wake(WORKER);
  }

  private List<Entry> entries(Where where, int most) {
    return where
        .select(db, "SELECT serial, asset_id, appraised_to FROM alerts", most)
        .map(
            (row, context) ->
                new Entry(
                    row.getLong("serial"),
                    row.getLong("asset_id"),
                    Columns.rowTimeOrNull(row, "appraised_to")))
        .list();
  }
}
