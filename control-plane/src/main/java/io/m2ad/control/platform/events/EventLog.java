package io.m2ad.control.platform.events;

import com.fasterxml.jackson.databind.JsonNode;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Where;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * What has happened lately, for the live stream. An entry gets its id at its transaction's commit,
 * so a reader that follows the ids misses none, however long a transaction took.
 */
@Singleton
public final class EventLog {
  /** The name of the worker that is woken by each entry. */
  public static final String READER = "events";

  /** So many of the newest outlast a trim. */
  public static final int KEPT = 100_000;

  private final Database db;

  /** {@code data} is a JSON object, with the site and any asset that it is about. */
  public record Entry(long id, String type, String data) {
    /** Empty if it is about none. */
    public Optional<AssetId> asset() {
      JsonNode json = Columns.tree(data);
      return json.path("asset").isTextual()
          ? Optional.of(new AssetId(json.path("site").asText(), json.path("asset").asText()))
          : Optional.empty();
    }
  }

  public EventLog(Database db) {
    this.db = db;
  }

  public void add(String site, String type, Object data) {
    db.change(
        () -> {
          db.insertAtCommit(
              "INSERT INTO events (site, type, data) VALUES (?, ?, ?)",
              site,
              type,
              Columns.toJson(data));
          db.wake(READER);
        });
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
  public boolean reachesBackTo(long id) {
    return id <= newest()
        && id + 1 >= db.select("SELECT COALESCE(MIN(id), 0) FROM events").mapTo(Long.class).one();
  }

  public List<Entry> between(long after, long last, List<String> sites, int most) {
    return new Where("id")
        .and("id > ? AND id <= ?", after, last)
        .among("site", sites)
        .select(db, "SELECT * FROM events", most)
        .map(
            (row, context) ->
                new Entry(row.getLong("id"), row.getString("type"), row.getString("data")))
        .list();
  }
}
