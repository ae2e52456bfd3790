package io.m2ad.control.trainings;

import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.assets.AssetTable;
import io.m2ad.control.events.EventTable;
import io.m2ad.control.store.Columns;
import io.m2ad.core.settings.Fields;
import io.m2ad.lifecycle.retraining.Cause;
import io.m2ad.lifecycle.retraining.Regime;
import io.m2ad.lifecycle.retraining.Selection;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jdbi.v3.core.Handle;

/** The stored trainings. Those that are queued are the queue. */
public record TrainingTable(Handle db) {
  public Optional<Training> latest(Asset asset) {
    return where("asset_id = ? ORDER BY id DESC LIMIT 1", asset.key()).stream().findFirst();
  }

  public Optional<Training> find(Asset asset, long id) {
    return where("asset_id = ? AND id = ?", asset.key(), id).stream().findFirst();
  }

  List<Training> after(Asset asset, long id, int most) {
    return where("asset_id = ? AND id > ? ORDER BY id LIMIT ?", asset.key(), id, most);
  }

  /**
   * The oldest, but a fleet's routine trainings wait for all others, and an asset has one at a
   * time.
   */
  Optional<Training> next() {
    return where(
            "state = 'queued' AND asset_id NOT IN (SELECT asset_id FROM trainings WHERE state ="
                + " 'running') ORDER BY cause IN ('schedule', 'history-grew'), id LIMIT 1")
        .stream()
        .findFirst();
  }

  /** Takes the next for one control plane. */
  Optional<Training> claim(int runner) {
    return next()
        .map(
            training -> {
              db.execute(
                  "UPDATE trainings SET runner = ?, progress = 0 WHERE id = ?",
                  runner,
                  training.id());
              move(training, Training.State.RUNNING, training.attempts() + 1);
              return where("id = ?", training.id()).get(0);
            });
  }

  /** False if it was taken for cut off and given to another, or is gone with its asset. */
  boolean isStill(Training claimed) {
    return !where(
            "id = ? AND state = 'running' AND runner = ? AND attempts = ?",
            claimed.id(),
            claimed.runner(),
            claimed.attempts())
        .isEmpty();
  }

  List<Training> running() {
    return where("state = 'running'");
  }

  public boolean anyOpen(Asset asset) {
    return !where("asset_id = ? AND state IN ('queued', 'running') LIMIT 1", asset.key()).isEmpty();
  }

  public int unaskedSince(Asset asset, Instant time) {
    return (int)
        where(
                "asset_id = ? AND requested_at > ? ORDER BY id DESC LIMIT 20",
                asset.key(),
                time.toEpochMilli())
            .stream()
            .filter(training -> training.order().cause().isUnasked())
            .count();
  }

  public int queued() {
    return db.select("SELECT COUNT(*) FROM trainings WHERE state = 'queued'")
        .mapTo(Integer.class)
        .one();
  }

  public Training enqueue(
      Asset asset, Selection.Order order, String reason, int rows, Instant now) {
    db.execute(
        """
        INSERT INTO trainings (asset_id, state, cause, reason, definition, regime, to_time, row_count, queued_time, requested_at)
        VALUES (?, 'queued', ?, ?, ?, ?, ?, ?, ?, ?)
        """,
        asset.key(),
        Fields.spelling(order.cause()),
        reason,
        order.definition().toJson().toString(),
        Columns.toJson(order.regime()),
        order.to().equals(Instant.MAX) ? null : order.to().getEpochSecond(),
        rows,
        Columns.seconds(asset.lastScored()),
        now.toEpochMilli());
    return latest(asset).orElseThrow();
  }

  void noteLeftOut(Training training, Selection selection) {
    Map<String, Integer> leftOut = new TreeMap<>();
    selection.leftOut().forEach((reason, rows) -> leftOut.put(Fields.spelling(reason), rows));
    if (!selection.trial().isEmpty()) {
      leftOut.put("comparison", selection.trial().size());
    }
    db.execute(
        "UPDATE trainings SET left_out = ? WHERE id = ?", Columns.toJson(leftOut), training.id());
  }

  void noteProgress(Training training, double progress) {
    db.execute("UPDATE trainings SET progress = ? WHERE id = ?", progress, training.id());
    changed(training);
  }

  private void changed(Training training) {
    where("id = ?", training.id())
        .forEach(
            now ->
                new EventTable(db)
                    .add(
                        new AssetTable(db).get(now.assetKey()).id(),
                        "training",
                        Map.of(
                            "id",
                            now.id(),
                            "state",
                            Fields.spelling(now.state()),
                            "progress",
                            now.progress())));
  }

  void move(Training training, Training.State state, int attempts) {
    db.execute(
        "UPDATE trainings SET state = ?, attempts = ? WHERE id = ?",
        Fields.spelling(state),
        attempts,
        training.id());
    changed(training);
  }

  void succeed(Training training, int modelVersion, Instant now) {
    db.execute(
        "UPDATE trainings SET state = 'succeeded', progress = 1, model_version = ?, finished_at = ?"
            + " WHERE id = ?",
        modelVersion,
        now.toEpochMilli(),
        training.id());
    changed(training);
  }

  void fail(Training training, String error, Instant now) {
    db.execute(
        "UPDATE trainings SET state = 'failed', error = ?, finished_at = ? WHERE id = ?",
        error,
        now.toEpochMilli(),
        training.id());
    changed(training);
  }

  private List<Training> where(String condition, Object... values) {
    return db.select("SELECT * FROM trainings WHERE " + condition, values)
        .map(
            (row, context) ->
                new Training(
                    row.getLong("id"),
                    row.getLong("asset_id"),
                    Columns.constant(row.getString("state"), Training.State.class),
                    new Selection.Order(
                        Columns.constant(row.getString("cause"), Cause.class),
                        Columns.definition(row),
                        Columns.fromJson(row, "regime", new TypeReference<Regime>() {}),
                        Objects.requireNonNullElse(
                            Columns.rowTimeOrNull(row, "to_time"), Instant.MAX)),
                    row.getString("reason"),
                    row.getInt("row_count"),
                    Columns.fromJson(row, "left_out", new TypeReference<Map<String, Integer>>() {}),
                    Columns.rowTimeOrNull(row, "queued_time"),
                    row.getDouble("progress"),
                    row.getInt("runner"),
                    row.getInt("attempts"),
                    Instant.ofEpochMilli(row.getLong("requested_at")),
                    Columns.optional(row, "finished_at").map(Instant::ofEpochMilli).orElse(null),
                    row.getString("error"),
                    Columns.version(row, "model_version")))
        .list();
  }
}
