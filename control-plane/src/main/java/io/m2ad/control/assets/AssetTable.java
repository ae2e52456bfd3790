package io.m2ad.control.assets;

import io.m2ad.control.store.Columns;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.protocol.AssetId;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** The stored assets. */
public record AssetTable(Handle db) {
  public Optional<Asset> find(AssetId id) {
    return where("site = ? AND name = ?", id.site(), id.asset()).stream().findFirst();
  }

  public Asset get(long key) {
    return where("id = ?", key).get(0);
  }

  public List<Asset> all() {
    return where("1 = 1");
  }

  /** Those whose newest model the job has not said that it holds. */
  public List<Asset> unconfirmed() {
    return where("intended_version > COALESCE(held_version, 0)");
  }

  public List<Asset> dueForReview(Instant now) {
    return where("review_at <= ?", now.toEpochMilli());
  }

  /** Makes the asset, and its site if that is new too. */
  public Asset create(AssetId id, AssetDefinition definition) {
    db.execute("INSERT INTO sites (name) VALUES (?) ON CONFLICT DO NOTHING", id.site());
    db.execute(
        "INSERT INTO assets (site, name, definition) VALUES (?, ?, ?)",
        id.site(),
        id.asset(),
        definition.toJson().toString());
    return find(id).orElseThrow();
  }

  Asset redefine(Asset asset, AssetDefinition definition) {
    db.execute(
        "UPDATE assets SET definition = ? WHERE id = ?",
        definition.toJson().toString(),
        asset.key());
    return get(asset.key());
  }

  /**
   * Asks for a look, no later than {@code time}, at whether an asset with no model can be trained.
   */
  public void reviewBy(Asset asset, Instant time) {
    db.execute(
        "UPDATE assets SET review_at = ? WHERE id = ? AND intended_version IS NULL AND (review_at"
            + " IS NULL OR review_at > ?)",
        time.toEpochMilli(),
        asset.key(),
        time.toEpochMilli());
  }

  /** Moves that look to {@code time}, also if an earlier one was asked for. */
  public void reviewAt(Asset asset, Instant time) {
    reviewed(asset);
    reviewBy(asset, time);
  }

  public void reviewed(Asset asset) {
    db.execute("UPDATE assets SET review_at = NULL WHERE id = ?", asset.key());
  }

  public void intend(Asset asset, int version) {
    db.execute("UPDATE assets SET intended_version = ? WHERE id = ?", version, asset.key());
  }

  public void noteStatus(
      Asset asset, @Nullable Integer active, @Nullable Integer held, @Nullable Instant lastScored) {
    db.execute(
        "UPDATE assets SET active_version = ?, held_version = ?, last_scored = COALESCE(?,"
            + " last_scored) WHERE id = ?",
        active,
        held,
        lastScored == null ? null : lastScored.getEpochSecond(),
        asset.key());
  }

  private List<Asset> where(String condition, Object... values) {
    return db.select("SELECT * FROM assets WHERE " + condition + " ORDER BY id", values)
        .map(
            (row, context) ->
                new Asset(
                    row.getLong("id"),
                    new AssetId(row.getString("site"), row.getString("name")),
                    Columns.definition(row),
                    Columns.version(row, "intended_version"),
                    Columns.version(row, "active_version"),
                    Columns.optional(row, "last_scored").map(Instant::ofEpochSecond).orElse(null)))
        .list();
  }
}
