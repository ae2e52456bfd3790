package io.m2ad.control.assets;

import io.m2ad.control.store.Columns;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Retraining;
import io.m2ad.protocol.AssetId;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** The stored assets. */
public record AssetTable(Handle db) {
  public Optional<Asset> find(AssetId id) {
    return where("site = ? AND assets.name = ?", id.site(), id.asset()).stream().findFirst();
  }

  public Asset get(long key) {
    return where("id = ?", key).get(0);
  }

  public List<Asset> all() {
    return where("1 = 1");
  }

  public List<Asset> ofSite(String site) {
    return where("site = ?", site);
  }

  /** Those whose intended model the job has not said that it holds. */
  public List<Asset> unconfirmed() {
    return where("intended_version <> COALESCE(held_version, 0)");
  }

  public List<Asset> dueForReview(Instant now) {
    return where("review_at <= ?", now.toEpochMilli());
  }

  boolean isDueBy(Asset asset, Instant time) {
    return !where("id = ? AND review_at <= ?", asset.key(), time.toEpochMilli()).isEmpty();
  }

  /** Makes the asset, and its site if that is new too. */
  public Asset create(AssetId id, AssetDefinition definition) {
    db.execute("INSERT INTO sites (name) VALUES (?) ON CONFLICT DO NOTHING", id.site());
    db.execute(
        "INSERT INTO assets (site, name, definition) VALUES (?, ?, ?)",
        id.site(),
        id.asset(),
        definition.toJson().toString());
    Asset asset = find(id).orElseThrow();
    db.execute("INSERT INTO reviews (asset_id) VALUES (?)", asset.key());
    return asset;
  }

  Asset redefine(Asset asset, AssetDefinition definition) {
    db.execute(
        "UPDATE assets SET definition = ? WHERE id = ?",
        definition.toJson().toString(),
        asset.key());
    return get(asset.key());
  }

  /** Asks for a decision on the asset's next action, no later than {@code time}. */
  public void reviewBy(Asset asset, Instant time) {
    db.execute(
        "UPDATE assets SET review_at = ? WHERE id = ? AND (review_at IS NULL OR review_at > ?)",
        time.toEpochMilli(),
        asset.key(),
        time.toEpochMilli());
  }

  /** Moves that decision to {@code time}, also if an earlier one was asked for; null for none. */
  public void reviewAt(Asset asset, @Nullable Instant time) {
    db.execute(
        "UPDATE assets SET review_at = ? WHERE id = ?",
        time == null ? null : time.toEpochMilli(),
        asset.key());
  }

  public void intend(Asset asset, int version) {
    db.execute("UPDATE assets SET intended_version = ? WHERE id = ?", version, asset.key());
  }

  public void pin(Asset asset, boolean pinned) {
    db.execute("UPDATE assets SET pinned = ? WHERE id = ?", pinned, asset.key());
  }

  public void noteStatus(
      Asset asset, @Nullable Integer active, @Nullable Integer held, @Nullable Instant lastScored) {
    db.execute(
        "UPDATE assets SET active_version = ?, held_version = ?, last_scored = COALESCE(?,"
            + " last_scored) WHERE id = ?",
        active,
        held,
        Columns.seconds(lastScored),
        asset.key());
  }

  private List<Asset> where(String condition, Object... values) {
    return db.select(
            "SELECT assets.*, retraining FROM assets JOIN sites ON sites.name = site WHERE "
                + condition
                + " ORDER BY id",
            values)
        .map(
            (row, context) -> {
              AssetDefinition definition = Columns.definition(row);
              return new Asset(
                  row.getLong("id"),
                  new AssetId(row.getString("site"), row.getString("name")),
                  definition,
                  definition.retraining().over(Retraining.from(Columns.fields(row, "retraining"))),
                  Columns.version(row, "intended_version"),
                  row.getBoolean("pinned"),
                  Columns.version(row, "active_version"),
                  Columns.rowTimeOrNull(row, "last_scored"));
            })
        .list();
  }
}
