package io.m2ad.control.access;

import io.m2ad.control.store.Columns;
import io.m2ad.control.store.Where;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** The audit log. */
public record AuditTable(Handle db) {
  private static final int LONGEST_DETAIL = 2000;

  @Schema(name = "AuditEntry")
  record Entry(
      long id,
      Instant at,
      @Schema(description = "The token's or the person's name") String by,
      String address,
      String method,
      String path,
      int status,
      @Nullable String detail) {}

  public void removeBefore(Instant time) {
    db.execute("DELETE FROM audit WHERE taken_at < ?", time.toEpochMilli());
  }

  void add(Entry entry) {
    String detail = entry.detail;
    db.execute(
        "INSERT INTO audit (taken_at, caller, address, method, path, status, detail) VALUES (?, ?,"
            + " ?, ?, ?, ?, ?)",
        entry.at.toEpochMilli(),
        entry.by,
        entry.address,
        entry.method,
        entry.path,
        entry.status,
        detail == null || detail.length() <= LONGEST_DETAIL
            ? detail
            : detail.substring(0, LONGEST_DETAIL) + "...");
  }

  List<Entry> list(Where where, int most) {
    return where
        .select(db, "SELECT * FROM audit", most)
        .map(
            (row, context) ->
                new Entry(
                    row.getLong("id"),
                    Columns.at(row, "taken_at"),
                    row.getString("caller"),
                    row.getString("address"),
                    row.getString("method"),
                    row.getString("path"),
                    row.getInt("status"),
                    row.getString("detail")))
        .list();
  }
}
