package io.m2ad.control.actions;

import io.m2ad.control.assets.Asset;
import io.m2ad.control.store.Columns;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** The record of what was done to each asset's models and alerts, and why. */
public record ActionTable(Handle db) {
  @Schema(name = "Action")
  record Entry(
      long id,
      Instant at,
      @Schema(description = "The asset's newest scored row at that time") @Nullable Instant rowTime,
      @Schema(description = "False if a person did it") boolean automatic,
      String action,
      String reason) {}

  public void automatic(Asset asset, String action, String reason, Instant now) {
    add(asset, true, action, reason, now);
  }

  public void byPerson(Asset asset, String action, String reason, Instant now) {
    add(asset, false, action, reason, now);
  }

  List<Entry> after(Asset asset, long id, int most) {
    return db.select(
            "SELECT * FROM actions WHERE asset_id = ? AND id > ? ORDER BY id LIMIT ?",
            asset.key(),
            id,
            most)
        .map(
            (row, context) ->
                new Entry(
                    row.getLong("id"),
                    Instant.ofEpochSecond(row.getLong("taken_at") / 1000),
                    Columns.rowTimeOrNull(row, "row_time"),
                    row.getBoolean("automatic"),
                    row.getString("action"),
                    row.getString("reason")))
        .list();
  }

  private void add(Asset asset, boolean automatic, String action, String reason, Instant now) {
    db.execute(
        "INSERT INTO actions (asset_id, taken_at, row_time, automatic, action, reason) VALUES (?,"
            + " ?, ?, ?, ?, ?)",
        asset.key(),
        now.toEpochMilli(),
        Columns.seconds(asset.lastScored()),
        automatic,
        action,
        reason);
  }
}
