package io.m2ad.control.notifications;

import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.store.Columns;
import io.m2ad.control.store.Where;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.Alert;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jdbi.v3.core.Handle;

/**
 * The first half of the outbox: what each receiver is yet to be told. It is written in the alert's
 * own transaction.
 */
public record NoticeTable(Handle db) {

  /** An alert has fired or resolved. */
  public void add(Asset asset, Alert alert, Instant now) {
    for (ReceiverTable.Stored stored : new ReceiverTable(db).all()) {
      if (stored.receiver().takes(alert)) {
        // An alert's end must not overtake its beginning.
        String sort =
            db.select(
                    "SELECT sort FROM notices WHERE receiver_id = ? AND alert_id = ? LIMIT 1",
                    stored.key(),
                    alert.id())
                .mapTo(String.class)
                .findOne()
                .orElse(Fields.spelling(Sort.of(alert, asset.definition(), now)));
        db.execute(
            "INSERT INTO notices (receiver_id, site, sort, alert_id, alert, created_at) VALUES (?,"
                + " ?, ?, ?, ?, ?)",
            stored.key(),
            asset.id().site(),
            sort,
            alert.id(),
            Columns.toJson(alert),
            now.toEpochMilli());
      }
    }
  }

  /** The most urgent sort first. */
  List<Bundling.Group> groups(long receiver) {
    return db.select(
            "SELECT site, sort, COUNT(*) AS notices, MIN(created_at) AS oldest, MAX(created_at) AS"
                + " newest FROM notices WHERE receiver_id = ? GROUP BY site, sort ORDER BY sort,"
                + " oldest",
            receiver)
        .map(
            (row, context) ->
                new Bundling.Group(
                    row.getString("site"),
                    Columns.constant(row.getString("sort"), Sort.class),
                    row.getInt("notices"),
                    Instant.ofEpochMilli(row.getLong("oldest")),
                    Instant.ofEpochMilli(row.getLong("newest"))))
        .list();
  }

  /** Removes the oldest of a group, and gives their alerts. */
  List<Alert> take(long receiver, Bundling.Group group, int most) {
    List<Map.Entry<Long, Alert>> taken =
        new Where("id")
            .equal("receiver_id", receiver)
            .equal("site", group.site())
            .equal("sort", Fields.spelling(group.sort()))
            .select(db, "SELECT id, alert FROM notices", most)
            .map(
                (row, context) ->
                    Map.entry(
                        row.getLong("id"),
                        Columns.fromJson(row, "alert", new TypeReference<Alert>() {})))
            .list();
    taken.forEach(notice -> db.execute("DELETE FROM notices WHERE id = ?", notice.getKey()));
    return taken.stream().map(Map.Entry::getValue).toList();
  }
}
