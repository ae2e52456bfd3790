package io.m2ad.control.asset;

import io.m2ad.control.platform.archive.ArchiveStatements;
import io.m2ad.control.platform.archive.StoredLine;
import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.store.Database;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;

/**
 * The assets of an import that is under way. They lie in a site of the import's own, which no path
 * or topic can name, with no model and no type. So they are filled in many short transactions, and
 * then all appear in one.
 */
@Singleton
public final class StagedAssets {
  /** No name of a real site starts with it. */
  public static final String MARK = "~";

  /** For a query of the assets that leaves them out. */
  public static final String NOT_STAGED = "assets.site NOT LIKE '" + MARK + "%'";

  private final Database db;
  private final Changes changes;
  private final Assets assets;
  private final Sites sites;
  private final ReviewQueue reviewQueue;
  private final ArchiveStatements statements;

  /** The event of an imported asset that has appeared in its site. */
  public record Released(Asset asset) {}

  StagedAssets(
      Database db,
      Changes changes,
      Assets assets,
      Sites sites,
      ReviewQueue reviewQueue,
      ArchiveStatements statements) {
    this.db = db;
    this.changes = changes;
    this.assets = assets;
    this.sites = sites;
    this.reviewQueue = reviewQueue;
    this.statements = statements;
  }

  private static String siteOf(long importId) {
    return MARK + "import-" + importId;
  }

  /** Takes a line of {@link AssetTables#ASSETS}. */
  public Asset stage(long importId, StoredLine line) {
    AssetId id = new AssetId(siteOf(importId), line.text("name"));
    db.execute("INSERT INTO sites (name) VALUES (?) ON CONFLICT DO NOTHING", id.site());
    db.execute(
        "INSERT INTO assets (site, name, definition, retired_at) VALUES (?, ?, ?, 0)",
        id.site(),
        id.asset(),
        line.text("definition"));
    return assets.get(id);
  }

  public List<Long> keys(long importId) {
    return db.select("SELECT id FROM assets WHERE site = ?", siteOf(importId))
        .mapTo(Long.class)
        .list();
  }

  /**
   * Makes or locks a site, and says whether it took a line of {@link AssetTables#SITE}. One that
   * has assets keeps its own settings.
   */
  public boolean prepareSite(String site, StoredLine settings) {
    sites.lock(site);
    Sites.Site locked = sites.get(site);
    if (locked.assets() == 0) {
      statements.update(AssetTables.SITE.stored(), locked.key(), settings);
    }
    return locked.assets() == 0;
  }

  /** Puts one into its site, which must be locked. */
  public void release(long key, String site, StoredLine line, Instant now) {
    assets.claim(new AssetId(site, line.text("name")));
    statements.update(AssetTables.ASSETS.stored(), key, line.put("site", site));
    if (line.get("retired_at") == null) {
      reviewQueue.reviewBy(key, now.plus(ReviewQueue.BURST));
    }
    Asset asset = assets.get(key);
    changes.record(new AssetEvent.JobMustKnow(asset));
    changes.record(new Released(asset));
  }

  /** Deletes one that is still staged, with all that belongs to it. Nobody is told. */
  public void discard(long importId, long key) {
    db.execute("DELETE FROM assets WHERE id = ? AND site = ?", key, siteOf(importId));
  }

  /** Once each is released or discarded. */
  public void close(long importId) {
    db.execute("DELETE FROM sites WHERE name = ?", siteOf(importId));
  }
}
