package io.m2ad.control.platform.access;

import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Slice;
import io.m2ad.control.platform.store.Where;
import io.m2ad.core.series.TimeRange;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The audit log. */
@Singleton
public final class AuditLog {
  /** Room for the changes of a large import. */
  private static final int LONGEST_DETAIL = 1 << 20;

  private final Database db;

  @Schema(name = "AuditEntry")
  public record Entry(
      long id,
      Instant at,
      @Schema(description = "The token's or the person's name") String by,
      String address,
      String method,
      String path,
      int status,
      @Nullable String detail) {}

  /**
   * Chooses entries. What is null takes all.
   *
   * @param words must be in the path or the detail, in any letter case
   */
  public record Filter(
      @Nullable String by,
      @Nullable String pathStart,
      @Nullable String words,
      @Nullable Boolean refused,
      TimeRange span) {
    private Where narrow(Where where) {
      if (words != null) {
        where.and(
            "LOWER(path || ' ' || COALESCE(detail, '')) LIKE LOWER(?) ESCAPE '!'",
            "%" + words.replaceAll("[!%_]", "!$0") + "%");
      }
      if (refused != null) {
        where.and(refused ? "status >= 400" : "status < 400");
      }
      if (!span.from().equals(Instant.MIN)) {
        where.and("taken_at >= ?", span.from().toEpochMilli());
      }
      if (!span.to().equals(Instant.MAX)) {
        where.and("taken_at < ?", span.to().toEpochMilli());
      }
      return where.equal("caller", by).startsWith("path", pathStart);
    }
  }

  AuditLog(Database db) {
    this.db = db;
  }

  public void removeBefore(Instant time) {
    db.execute("DELETE FROM audit WHERE taken_at < ?", time.toEpochMilli());
  }

  public void add(Entry entry) {
    String detail = entry.detail;
    db.insertAtCommit(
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

  public List<Entry> list(Slice slice, Filter filter) {
    return filter
        .narrow(slice.by("id"))
        .select(db, "SELECT * FROM audit", slice.most())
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
