package io.m2ad.control.models;

import io.m2ad.protocol.AssetId;
import java.util.List;
import org.jdbi.v3.core.Handle;

/** The assets that a control plane which does not lead has changed, for the leader to announce. */
record AnnouncementTable(Handle db) {
  void add(AssetId id) {
    db.execute(
        "INSERT INTO announcements (site, name) VALUES (?, ?) ON CONFLICT DO NOTHING",
        id.site(),
        id.asset());
  }

  List<AssetId> all() {
    return db.select("SELECT * FROM announcements")
        .map((row, context) -> new AssetId(row.getString("site"), row.getString("name")))
        .list();
  }

  List<AssetId> take() {
    List<AssetId> all = all();
    db.execute("DELETE FROM announcements");
    return all;
  }
}
