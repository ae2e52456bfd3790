package io.m2ad.control.asset;

import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.events.Edit;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Moves and retires assets, and keeps the names that they had. The asset must be locked. */
@Singleton
public final class Whereabouts {
  private final Database db;
  private final Changes changes;
  private final Assets assets;

  public Whereabouts(Database db, Changes changes, Assets assets) {
    this.db = db;
    this.changes = changes;
    this.assets = assets;
  }

  /** A name that an asset had. */
  @Schema(name = "FormerAssetName")
  public record FormerId(
      String site,
      String asset,
      @Schema(description = "When rows last came under it; null if none have")
          @Nullable Instant lastRowAt) {}

  /** The new site must be {@linkplain Sites#lock locked}. */
  public Asset move(Asset asset, AssetId to) {
    if (assets.find(to).isPresent()) {
      throw ApiException.conflict("exists", "asset", "there is an asset %s already".formatted(to));
    }
    AssetId from = asset.id();
    assets.claim(to);
    db.execute(
        "UPDATE assets SET site = ?, name = ?, self_registered = FALSE WHERE id = ?",
        to.site(),
        to.asset(),
        asset.key());
    assets.release(from);
    db.execute(
        "INSERT INTO former_ids (site, name, asset_id) VALUES (?, ?, ?)",
        from.site(),
        from.asset(),
        asset.key());
    Asset moved = assets.get(asset.key());
    changes.record(
        Edit.of(
            Assets.subjectOf(asset),
            Map.of("site", from.site(), "asset", from.asset()),
            Map.of("site", to.site(), "asset", to.asset())));
    changes.record(new AssetEvent.Moved(moved, from));
    return moved;
  }

  public List<FormerId> formerIds(Asset asset) {
    return db.select("SELECT * FROM former_ids WHERE asset_id = ? ORDER BY site, name", asset.key())
        .map(
            (row, context) ->
                new FormerId(
                    row.getString("site"),
                    row.getString("name"),
                    Columns.atOrNull(row, "last_row_at")))
        .list();
  }

  public void noteRowsUnder(AssetId former, Instant now) {
    db.defer(
        "UPDATE former_ids SET last_row_at = ? WHERE site = ? AND name = ?",
        now.toEpochMilli(),
        former.site(),
        former.asset());
  }

  /** Rows under that name are then refused, as those of a deleted asset are. */
  public void forget(Asset asset, AssetId former) {
    if (db.execute(
            "DELETE FROM former_ids WHERE asset_id = ? AND site = ? AND name = ?",
            asset.key(),
            former.site(),
            former.asset())
        == 0) {
      throw ApiException.notFound("%s was not called %s".formatted(asset.id(), former));
    }
    changes.record(Edit.ofField(Assets.subjectOf(asset), "formerName", former.toString(), null));
    changes.record(new AssetEvent.Described(asset));
  }

  /** Null brings it back. */
  public void retire(Asset asset, @Nullable Instant at) {
    db.execute(
        "UPDATE assets SET retired_at = ? WHERE id = ?",
        at == null ? null : at.toEpochMilli(),
        asset.key());
    changes.record(
        Edit.ofField(Assets.subjectOf(asset), "retired", asset.retiredAt() != null, at != null));
    changes.record(new AssetEvent.Described(assets.get(asset.key())));
  }
}
