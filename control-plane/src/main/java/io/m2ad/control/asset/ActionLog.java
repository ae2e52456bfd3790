package io.m2ad.control.asset;

import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Slice;
import io.m2ad.control.platform.store.Where;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The record of what was done to each asset's models and alerts, and why. */
@Singleton
public final class ActionLog {
  public static final String PUSH_FAILED = "push-failed";
  public static final String AWAIT_REQUEST = "await-request";

  private final Database db;
  private final Changes changes;

  @Schema(name = "Action")
  public record Entry(
      long id,
      Instant at,
      @Schema(description = "The asset's newest scored row at that time") @Nullable Instant rowTime,
      @Schema(description = "False if a person did it") boolean automatic,
      String action,
      String reason) {}

  public ActionLog(Database db, Changes changes) {
    this.db = db;
    this.changes = changes;
  }

  public void automatic(Asset asset, String action, String reason, Instant now) {
    add(asset, true, action, reason, now);
  }

  public void byPerson(Asset asset, String action, String reason, Instant now) {
    add(asset, false, action, reason, now);
  }

  public List<Entry> newest(Asset asset, int most) {
    return list(new Where("id DESC").equal("asset_id", asset.key()), most);
  }

  public Optional<Entry> newestSince(Asset asset, String action, Instant time) {
    return list(
            new Where("id DESC")
                .equal("asset_id", asset.key())
                .equal("action", action)
                .and("taken_at >= ?", time.toEpochMilli()),
            1)
        .stream()
        .findFirst();
  }

  public List<Entry> list(Asset asset, Slice slice) {
    return list(slice.by("id").equal("asset_id", asset.key()), slice.most());
  }

  public List<Entry> after(Asset asset, long id, int most) {
    return list(new Where("id").equal("asset_id", asset.key()).and("id > ?", id), most);
  }

  private List<Entry> list(Where where, int most) {
    return where
        .select(db, "SELECT * FROM actions", most)
        .map(
            (row, context) ->
                new Entry(
                    row.getLong("id"),
                    Columns.at(row, "taken_at"),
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
    changes.record(new AssetEvent.ActionTaken(asset, automatic, action, reason));
  }
}
