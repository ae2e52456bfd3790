package io.m2ad.control.alerts;

import io.m2ad.control.events.EventTable;
import io.m2ad.control.store.Columns;
import io.m2ad.control.store.Where;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jdbi.v3.core.Handle;

/** What people have written on alerts. */
public record CommentTable(Handle db) {
  /** It cannot be changed. */
  @Schema(name = "Comment")
  public record Comment(long id, Instant at, String by, String text) {}

  public List<Comment> after(AlertQueries.Found alert, long id, int most) {
    return list(new Where("id").equal("alert_serial", alert.serial()).and("id > ?", id), most);
  }

  Comment add(AlertQueries.Found alert, String by, String text, Instant now) {
    db.execute(
        "INSERT INTO comments (alert_serial, written_at, author, text) VALUES (?, ?, ?, ?)",
        alert.serial(),
        now.toEpochMilli(),
        by,
        text);
    new EventTable(db)
        .add(
            alert.view().alert().assetId(),
            "comment",
            Map.of("alert", alert.view().alert().id(), "by", by, "text", text));
    return list(new Where("id DESC").equal("alert_serial", alert.serial()), 1).get(0);
  }

  private List<Comment> list(Where where, int most) {
    return where
        .select(db, "SELECT * FROM comments", most)
        .map(
            (row, context) ->
                new Comment(
                    row.getLong("id"),
                    Columns.at(row, "written_at"),
                    row.getString("author"),
                    row.getString("text")))
        .list();
  }
}
