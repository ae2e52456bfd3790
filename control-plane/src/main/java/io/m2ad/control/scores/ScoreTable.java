package io.m2ad.control.scores;

import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.store.Columns;
import io.m2ad.protocol.ScoredRow;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jdbi.v3.core.Handle;

/** The stored scores. The first one of a row stands. */
public record ScoreTable(Handle db) {
  public void add(Asset asset, ScoredRow row) {
    db.execute(
        "INSERT INTO scores (asset_id, time, model_version, score, threshold, p_value, anomalous,"
            + " sensors) VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
        asset.key(),
        row.time().getEpochSecond(),
        row.modelVersion(),
        row.score(),
        row.threshold(),
        row.pValue(),
        row.anomalous(),
        Columns.toJson(row.sensors()));
  }

  /** The time of the last flagged row from {@code from} up to but not including {@code to}. */
  public Optional<Instant> lastFlagged(Asset asset, Instant from, Instant to) {
    return db.select(
            "SELECT time FROM scores WHERE asset_id = ? AND time >= ? AND time < ? AND anomalous"
                + " ORDER BY time DESC LIMIT 1",
            asset.key(),
            from.getEpochSecond(),
            to.getEpochSecond())
        .map((row, context) -> Columns.rowTime(row, "time"))
        .findOne();
  }

  List<ScoredRow> after(Asset asset, long second, int most) {
    return db.select(
            "SELECT * FROM scores WHERE asset_id = ? AND time > ? ORDER BY time LIMIT ?",
            asset.key(),
            second,
            most)
        .map(
            (row, context) ->
                new ScoredRow(
                    asset.id().site(),
                    asset.id().asset(),
                    Columns.rowTime(row, "time"),
                    row.getDouble("score"),
                    row.getDouble("threshold"),
                    row.getDouble("p_value"),
                    row.getBoolean("anomalous"),
                    row.getInt("model_version"),
                    Columns.fromJson(
                        row, "sensors", new TypeReference<Map<String, ScoredRow.Sensor>>() {})))
        .list();
  }
}
