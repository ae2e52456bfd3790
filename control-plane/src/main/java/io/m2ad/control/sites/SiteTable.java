package io.m2ad.control.sites;

import io.m2ad.control.store.Columns;
import io.m2ad.core.settings.Retraining;
import java.util.Optional;
import org.jdbi.v3.core.Handle;

/** The stored sites. */
record SiteTable(Handle db) {
  Optional<Retraining> retraining(String site) {
    return db.select("SELECT retraining FROM sites WHERE name = ?", site)
        .map((row, context) -> Retraining.from(Columns.fields(row, "retraining")))
        .findOne();
  }

  void put(String site, Retraining retraining) {
    db.execute(
        "INSERT INTO sites (name, retraining) VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET"
            + " retraining = excluded.retraining",
        site,
        retraining.toJson().toString());
  }
}
