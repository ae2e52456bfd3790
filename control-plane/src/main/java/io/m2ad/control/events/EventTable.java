package io.m2ad.control.events;

import io.m2ad.control.store.Columns;
import io.m2ad.control.store.Where;
import io.m2ad.protocol.AssetId;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jdbi.v3.core.Handle;

/**
 * What has happened lately, in order, for the live stream. It is written in the transaction of the
 * change itself.
 */
public record EventTable(Handle db) {
  private static final int KEPT = 100_000;

  /** {@code data} is a JSON object, with the site and any asset that it is about. */
  record Event(long id, String type, String data) {}

  public void add(String site, String type, Object data) {
    db.execute(
        "INSERT INTO events (site, type, data) VALUES (?, ?, ?)", site, type, Columns.toJson(data));
  }

  public void add(AssetId asset, String type, Map<String, ?> facts) {
    Map<String, Object> data = new TreeMap<>(facts);
    data.putAll(Map.of("site", asset.site(), "asset", asset.asset()));
    add(asset.site(), type, data);
  }

  public void trim() {
    db.execute("DELETE FROM events WHERE id <= ?", newest() - KEPT);
  }

  public long newest() {
    return db.select("SELECT COALESCE(MAX(id), 0) FROM events").mapTo(Long.class).one();
  }

  /** Whether all that follow {@code id} are still here. */
  boolean reachesBackTo(long id) {
    return id <= newest()
        && id + 1 >= db.select("SELECT COALESCE(MIN(id), 0) FROM events").mapTo(Long.class).one();
  }

  List<Event> between(long after, long last, List<String> sites, int most) {
    return new Where("id")
        .and("id > ? AND id <= ?", after, last)
        .among("site", sites)
        .select(db, "SELECT * FROM events", most)
        .map(
            (row, context) ->
                new Event(row.getLong("id"), row.getString("type"), row.getString("data")))
        .list();
  }
}
