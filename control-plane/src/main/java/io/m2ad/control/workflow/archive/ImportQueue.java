package io.m2ad.control.workflow.archive;

import io.m2ad.control.platform.access.Caller;
import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.events.OwnDeed;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.core.io.Words;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The imports of archives, and their states. */
@Singleton
public final class ImportQueue {
  static final String WORKER = "importer";

  private static final String UNDO = "UPDATE site_imports SET state = 'undoing', error = ? WHERE ";
  private static final String UNFINISHED = "state IN ('receiving', 'queued', 'running')";
  private static final Duration ABANDONED_AFTER = Duration.ofHours(1);
  private static final int KEPT_PER_SITE = 20;

  private final Database db;
  private final Changes changes;
  private final Clock clock;

  /** What the importer needs of one. */
  record Order(long id, String site, boolean keepTypes, boolean forAllSites) {}

  ImportQueue(Database db, Changes changes, Clock clock) {
    this.db = db;
    this.changes = changes;
    this.clock = clock;
  }

  /** Newest first. */
  public List<SiteArchiveImport> ofSite(String site) {
    return where("site = ? ORDER BY id DESC", site);
  }

  /** Refuses one that is not this site's. */
  public SiteArchiveImport get(String site, long id) {
    return where("site = ? AND id = ?", site, id).stream()
        .findFirst()
        .orElseThrow(
            () -> ApiException.notFound("the site %s has no import %d".formatted(site, id)));
  }

  /** It takes the place of an upload to this site that was not completed. */
  long open(String site, boolean keepTypes, Caller caller) {
    return db.write(
        () -> {
          db.takeTurn();
          if (!where("site = ? AND state IN ('queued', 'running')", site).isEmpty()) {
            throw ApiException.conflict(
                "import-running",
                "an import into %s is under way; wait for it, or cancel it".formatted(site));
          }
          undo("another upload has taken its place", "site = ? AND state = 'receiving'", site);
          db.execute(
              "INSERT INTO site_imports (site, state, keep_types, for_all_sites, requested_by,"
                  + " requested_at, changed_at) VALUES (?, 'receiving', ?, ?, ?, ?, ?)",
              site,
              keepTypes,
              caller.sites().isEmpty(),
              caller.name(),
              clock.millis(),
              clock.millis());
          List<SiteArchiveImport> all = ofSite(site);
          all.stream()
              .skip(KEPT_PER_SITE)
              .filter(old -> !old.open())
              .forEach(old -> db.execute("DELETE FROM site_imports WHERE id = ?", old.id()));
          return all.get(0).id();
        });
  }

  /** Says whether it was waiting for these bytes. */
  boolean receive(long id, long offset, int length) {
    return db.execute(
            "UPDATE site_imports SET bytes = ?, changed_at = ? WHERE id = ? AND state = 'receiving'"
                + " AND bytes = ?",
            offset + length,
            clock.millis(),
            id,
            offset)
        > 0;
  }

  void enqueue(long id) {
    db.change(
        () -> {
          db.execute(
              "UPDATE site_imports SET state = 'queued' WHERE id = ? AND state = 'receiving'", id);
          db.wake(WORKER);
        });
  }

  /** Refuses one that has succeeded. */
  public SiteArchiveImport cancel(String site, long id) {
    return db.write(
        () -> {
          undo("it was cancelled", "site = ? AND id = ? AND " + UNFINISHED, site, id);
          SiteArchiveImport after = get(site, id);
          if (after.state().equals("succeeded")) {
            throw ApiException.conflict(
                "import-finished", "the import has succeeded; delete its assets to undo it");
          }
          return after;
        });
  }

  /** For the importer while it runs none: one that is running has lost its control plane. */
  void giveUpOrphans() {
    long idleSince = clock.instant().minus(ABANDONED_AFTER).toEpochMilli();
    String abandoned = "state = 'receiving' AND changed_at < ?";
    if (!where("state = 'running' OR " + abandoned, idleSince).isEmpty()) {
      undo("the server stopped during the import; import the archive again", "state = 'running'");
      undo("the rest of the archive did not come within an hour", abandoned, idleSince);
    }
  }

  Optional<Order> claim() {
    return db.select("SELECT * FROM site_imports WHERE state = 'queued' ORDER BY id LIMIT 1")
        .map(
            (row, context) ->
                new Order(
                    row.getLong("id"),
                    row.getString("site"),
                    row.getBoolean("keep_types"),
                    row.getBoolean("for_all_sites")))
        .findOne()
        .filter(
            order ->
                db.execute(
                        "UPDATE site_imports SET state = 'running' WHERE id = ? AND state ="
                            + " 'queued'",
                        order.id)
                    > 0);
  }

  /** Says whether it is still running. In a transaction, that holds until the commit. */
  boolean noteProgress(long id, double progress) {
    return db.execute(
            "UPDATE site_imports SET progress = ? WHERE id = ? AND state = 'running'", progress, id)
        > 0;
  }

  void succeed(Order order, Collection<String> assets, List<String> notes) {
    db.execute(
        "UPDATE site_imports SET state = 'succeeded', progress = 1, assets = ?, notes = ? WHERE id"
            + " = ?",
        Columns.toJson(assets),
        Columns.toJson(notes),
        order.id);
    changes.record(
        new OwnDeed(
            "/api/v1/sites/%s/imports/%d".formatted(order.site, order.id),
            "imported " + Words.counted(assets.size(), "asset")));
  }

  void fail(long id, String cause) {
    undo(cause, "id = ? AND " + UNFINISHED, id);
  }

  Optional<Long> toUndo() {
    return db.select("SELECT id FROM site_imports WHERE state = 'undoing' ORDER BY id LIMIT 1")
        .mapTo(Long.class)
        .findOne();
  }

  void undone(long id) {
    db.execute("UPDATE site_imports SET state = 'failed', progress = 0 WHERE id = ?", id);
  }

  private void undo(String cause, String condition, Object... values) {
    db.change(
        () -> {
          if (db.execute(
                  UNDO + condition, Stream.concat(Stream.of(cause), Stream.of(values)).toArray())
              > 0) {
            db.wake(WORKER);
          }
        });
  }

  private List<SiteArchiveImport> where(String condition, Object... values) {
    return db.select("SELECT * FROM site_imports WHERE " + condition, values)
        .map(
            (row, context) ->
                new SiteArchiveImport(
                    row.getLong("id"),
                    row.getString("site"),
                    row.getString("state"),
                    row.getLong("bytes"),
                    row.getDouble("progress"),
                    row.getString("error"),
                    Columns.texts(row, "assets"),
                    Columns.texts(row, "notes"),
                    row.getString("requested_by"),
                    Columns.at(row, "requested_at")))
        .list();
  }
}
