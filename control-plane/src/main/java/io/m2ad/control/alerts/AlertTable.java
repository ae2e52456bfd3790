package io.m2ad.control.alerts;

import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.scores.ScoreTable;
import io.m2ad.control.store.Columns;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.Status;
import java.time.Instant;
import java.util.List;
import org.jdbi.v3.core.Handle;

/**
 * The stored alerts. Their messages come at least once and in any order, and each is stored once.
 */
public record AlertTable(Handle db) {
  /** An alert never goes back: not from resolved to firing, nor to an earlier worst row. */
  public void merge(Asset asset, Alert alert) {
    boolean outdated =
        where("asset_id = ? AND start_time = ?", asset.key(), alert.start().getEpochSecond())
            .stream()
            .anyMatch(
                stored ->
                    alert.state().equals(Alert.FIRING)
                        && (stored.state().equals(Alert.RESOLVED)
                            || !alert.peak().isAfter(stored.peak())));
    if (!outdated) {
      db.execute(
          """
          INSERT INTO alerts (asset_id, start_time, state, message) VALUES (?, ?, ?, ?)
          ON CONFLICT (asset_id, start_time) DO UPDATE SET state = excluded.state, message = excluded.message
          """,
          asset.key(),
          alert.start().getEpochSecond(),
          alert.state(),
          Columns.toJson(alert));
    }
  }

  /**
   * Puts right what lost messages left: takes the job's latest episode, and ends those it is past.
   */
  public void reconcile(Asset asset, Status status) {
    Alert latest = status.latestAlert();
    if (latest != null) {
      merge(asset, latest);
    }
    Instant past = latest != null ? latest.start() : status.lastScored();
    if (past == null) {
      return;
    }
    for (Alert open :
        where(
            "asset_id = ? AND state = ? AND start_time < ?",
            asset.key(),
            Alert.FIRING,
            past.getEpochSecond())) {
      Instant next =
          after(asset, open.start().getEpochSecond(), 1).stream()
              .map(Alert::start)
              .findFirst()
              .orElse(past);
      merge(
          asset,
          open.resolvedAt(
              new ScoreTable(db).lastFlagged(asset, open.peak(), next).orElse(open.peak())));
    }
  }

  List<Alert> after(Asset asset, long second, int most) {
    return where(
        "asset_id = ? AND start_time > ? ORDER BY start_time LIMIT ?", asset.key(), second, most);
  }

  private List<Alert> where(String condition, Object... values) {
    return db.select("SELECT message FROM alerts WHERE " + condition, values)
        .map((row, context) -> Columns.fromJson(row, "message", new TypeReference<Alert>() {}))
        .list();
  }
}
