package io.m2ad.control.trainings;

import io.m2ad.control.assets.Asset;
import io.m2ad.control.history.Span;
import io.m2ad.control.store.Columns;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Fields;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jdbi.v3.core.Handle;

/** The stored trainings. Those that are queued are the queue. */
public record TrainingTable(Handle db) {
  public Optional<Training> latest(Asset asset) {
    return where("asset_id = ? ORDER BY id DESC LIMIT 1", asset.key()).stream().findFirst();
  }

  Optional<Training> find(Asset asset, long id) {
    return where("asset_id = ? AND id = ?", asset.key(), id).stream().findFirst();
  }

  List<Training> after(Asset asset, long id, int most) {
    return where("asset_id = ? AND id > ? ORDER BY id LIMIT ?", asset.key(), id, most);
  }

  Optional<Training> oldestQueued() {
    return where("state = 'queued' ORDER BY id LIMIT 1").stream().findFirst();
  }

  List<Training> running() {
    return where("state = 'running'");
  }

  int queued() {
    return db.select("SELECT COUNT(*) FROM trainings WHERE state = 'queued'")
        .mapTo(Integer.class)
        .one();
  }

  Training enqueue(
      Asset asset, String cause, AssetDefinition definition, Span span, int rows, Instant now) {
    db.execute(
        "INSERT INTO trainings (asset_id, state, cause, definition, from_time, to_time, row_count,"
            + " requested_at) VALUES (?, 'queued', ?, ?, ?, ?, ?, ?)",
        asset.key(),
        cause,
        definition.toJson().toString(),
        span.from(),
        span.to(),
        rows,
        now.toEpochMilli());
    return latest(asset).orElseThrow();
  }

  void move(Training training, Training.State state, int attempts) {
    db.execute(
        "UPDATE trainings SET state = ?, attempts = ? WHERE id = ?",
        Fields.spelling(state),
        attempts,
        training.id());
  }

  void succeed(Training training, int modelVersion, Instant now) {
    db.execute(
        "UPDATE trainings SET state = 'succeeded', model_version = ?, finished_at = ? WHERE id = ?",
        modelVersion,
        now.toEpochMilli(),
        training.id());
  }

  void fail(Training training, String error, Instant now) {
    db.execute(
        "UPDATE trainings SET state = 'failed', error = ?, finished_at = ? WHERE id = ?",
        error,
        now.toEpochMilli(),
        training.id());
  }

  private List<Training> where(String condition, Object... values) {
    return db.select("SELECT * FROM trainings WHERE " + condition, values)
        .map(
            (row, context) ->
                new Training(
                    row.getLong("id"),
                    row.getLong("asset_id"),
                    Training.State.valueOf(row.getString("state").toUpperCase(Locale.ROOT)),
                    row.getString("cause"),
                    Columns.definition(row),
                    new Span(row.getLong("from_time"), row.getLong("to_time")),
                    row.getInt("row_count"),
                    row.getInt("attempts"),
                    Instant.ofEpochMilli(row.getLong("requested_at")),
                    Columns.optional(row, "finished_at").map(Instant::ofEpochMilli).orElse(null),
                    row.getString("error"),
                    Columns.version(row, "model_version")))
        .list();
  }
}
