package io.m2ad.control.asset;

import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.events.Edit;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.refusal.Revision;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Where;
import io.m2ad.core.BadInputException;
import io.m2ad.core.io.Words;
import io.m2ad.core.settings.Retraining;
import jakarta.inject.Singleton;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The sites. */
@Singleton
public final class Sites {
  public static final ZoneId USUAL_ZONE = ZoneId.of("UTC");

  private final Database db;
  private final Changes changes;
  private final Assets assets;

  public record Site(long key, String name, Retraining retraining, ZoneId timeZone, int assets) {
    public String revision() {
      return Revision.of(
          timeZone.equals(USUAL_ZONE)
              ? retraining.toJson()
              : List.of(retraining.toJson(), timeZone.getId()));
    }
  }

  /** The event of a new site. */
  public record Made(String site) {}

  /** The event of another time zone. */
  public record Rezoned(String site, ZoneId before) {}

  /** The event of its end. */
  public record Deleted(String site) {}

  public Sites(Database db, Changes changes, Assets assets) {
    this.db = db;
    this.changes = changes;
    this.assets = assets;
  }

  /**
   * Makes a site if it is new, and locks it until the end of the transaction. That is needed to add
   * an asset or an agent to it.
   */
  public void lock(String site) {
    while (db.lockRows("SELECT id FROM sites WHERE name = ?", site).isEmpty()) {
      if (db.execute("INSERT INTO sites (name) VALUES (?) ON CONFLICT DO NOTHING", site) > 0) {
        changes.record(new Made(site));
      }
    }
  }

  /** Refuses one that does not exist. */
  public Site get(String site) {
    return find(site)
        .orElseThrow(
            () ->
                ApiException.notFound(
                    "there is no site %s; add it, or one of its assets".formatted(site)));
  }

  /** UTC for one that does not exist. */
  public ZoneId zoneOf(String site) {
    return db.select("SELECT time_zone FROM sites WHERE name = ?", site)
        .mapTo(String.class)
        .findOne()
        .map(ZoneId::of)
        .orElse(USUAL_ZONE);
  }

  /** Refuses an offset such as +01:00, which knows no summer time. */
  public static ZoneId zoneNamed(String name) {
    return ZoneId.getAvailableZoneIds().stream()
        .filter(name.strip()::equalsIgnoreCase)
        .findFirst()
        .map(ZoneId::of)
        .orElseThrow(
            () ->
                new BadInputException(
                    BadInputException.quote(name) + " is not a time zone such as Europe/Berlin"));
  }

  public List<String> names() {
    return db.select(
            "SELECT name FROM sites WHERE name NOT LIKE ? ORDER BY name", StagedAssets.MARK + "%")
        .mapTo(String.class)
        .list();
  }

  private Optional<Site> find(String site) {
    return after(List.of(site), Long.MIN_VALUE, 1).stream().findFirst();
  }

  /** Some sites, or all if none is named. */
  public List<Site> after(List<String> sites, long key, int most) {
    return new Where("id")
        .and("id > ?", key)
        .and("name NOT LIKE ?", StagedAssets.MARK + "%")
        .among("name", sites)
        .select(
            db,
            "SELECT *, (SELECT COUNT(*) FROM assets WHERE site = sites.name) AS assets FROM sites",
            most)
        .map(
            (row, context) ->
                new Site(
                    row.getLong("id"),
                    row.getString("name"),
                    Retraining.from(Columns.fields(row, "retraining")),
                    ZoneId.of(row.getString("time_zone")),
                    row.getInt("assets")))
        .list();
  }

  /** Makes a site, or sets how its assets are retrained. A null {@code zone} keeps its own. */
  public Site define(
      String name, Retraining retraining, @Nullable ZoneId zone, Revision.Expected expected) {
    return db.write(
        () -> {
          boolean known = find(name).isPresent();
          lock(name);
          Site before = get(name);
          expected.check(known ? before.revision() : null);
          db.execute(
              "UPDATE sites SET retraining = ?, time_zone = ? WHERE name = ?",
              retraining.toJson().toString(),
              Objects.requireNonNullElse(zone, before.timeZone).getId(),
              name);
          changes.record(
              Edit.ofField(
                  "sites/" + name,
                  "timeZone",
                  before.timeZone.getId(),
                  get(name).timeZone.getId()));
          changes.record(
              Edit.ofField(
                  "sites/" + name,
                  "retraining",
                  before.retraining().toJson(),
                  retraining.toJson()));
          if (zone != null && !zone.equals(before.timeZone)) {
            changes.record(new Rezoned(name, before.timeZone));
          }
          assets.lockAll(name).forEach(asset -> changes.record(new AssetEvent.SiteDefined(asset)));
          return get(name);
        });
  }

  /** Its agents go with it. */
  public void delete(String name) {
    db.change(
        () -> {
          db.lockRows("SELECT id FROM sites WHERE name = ?", name);
          int left = get(name).assets();
          if (left > 0) {
            throw ApiException.conflict(
                "site-in-use",
                "the site has %s; delete each first".formatted(Words.counted(left, "asset")));
          }
          db.execute("DELETE FROM sites WHERE name = ?", name);
          changes.record(new Deleted(name));
        });
  }
}
