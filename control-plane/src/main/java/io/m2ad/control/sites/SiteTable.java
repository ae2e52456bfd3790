package io.m2ad.control.sites;

import io.m2ad.control.store.Columns;
import io.m2ad.control.store.Where;
import io.m2ad.core.settings.Retraining;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;

/** The stored sites. */
public record SiteTable(Handle db) {
  record Site(long key, String name, Retraining retraining, int assets) {}

  public void ensure(String site) {
    if (find(site).isEmpty()) {
      db.execute("INSERT INTO sites (name) VALUES (?)", site);
    }
  }

  public List<String> names() {
    return db.select("SELECT name FROM sites ORDER BY name").mapTo(String.class).list();
  }

  Optional<Site> find(String site) {
    return after(List.of(site), Long.MIN_VALUE, 1).stream().findFirst();
  }

  /** Some sites, or all if none is named. */
  List<Site> after(List<String> sites, long key, int most) {
    return new Where("id")
        .and("id > ?", key)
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
                    row.getInt("assets")))
        .list();
  }

  void put(String site, Retraining retraining) {
    ensure(site);
    db.execute(
        "UPDATE sites SET retraining = ? WHERE name = ?", retraining.toJson().toString(), site);
  }

  /** Its agents go with it. */
  boolean remove(String site) {
    return db.execute("DELETE FROM sites WHERE name = ?", site) > 0;
  }
}
