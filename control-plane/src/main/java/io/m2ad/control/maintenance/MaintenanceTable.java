package io.m2ad.control.maintenance;

import io.m2ad.control.assets.Asset;
import io.m2ad.control.store.Columns;
import io.m2ad.core.series.TimeRange;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** The stored maintenance windows. */
public record MaintenanceTable(Handle db) {
  @Schema(name = "Maintenance")
  public record Window(
      long id,
      Instant from,
      @Schema(description = "Not included") Instant to,
      @Nullable String note,
      @Schema(description = "Whether it is a pause, which is no repair") boolean pause) {}

  /** In order, each from the start of the first row that it touches. */
  public List<TimeRange> rows(Asset asset) {
    return rowsOf(asset, all(asset).stream());
  }

  /** The same without the pauses, so that what changes during one is not taken for a repair. */
  public List<TimeRange> repairs(Asset asset) {
    return rowsOf(asset, all(asset).stream().filter(window -> !window.pause));
  }

  private static List<TimeRange> rowsOf(Asset asset, Stream<Window> windows) {
    return windows
        .map(window -> new TimeRange(asset.interval().start(window.from), window.to))
        .sorted(Comparator.comparing(TimeRange::from))
        .toList();
  }

  public List<Window> all(Asset asset) {
    return after(asset, 0, Integer.MAX_VALUE);
  }

  List<Window> after(Asset asset, long id, int most) {
    return where("asset_id = ? AND id > ? ORDER BY id LIMIT ?", asset.key(), id, most);
  }

  Optional<Window> find(Asset asset, long id) {
    return where("asset_id = ? AND id = ?", asset.key(), id).stream().findFirst();
  }

  Optional<Window> find(Asset asset, TimeRange span) {
    return where(
            "asset_id = ? AND from_time = ? AND to_time = ?",
            asset.key(),
            span.from().getEpochSecond(),
            span.to().getEpochSecond())
        .stream()
        .findFirst();
  }

  /** The same span again only changes the note, so that a request can be repeated. */
  void put(Asset asset, TimeRange span, @Nullable String note) {
    find(asset, span)
        .ifPresentOrElse(
            same ->
                db.execute(
                    "UPDATE maintenance SET note = ?, pause = FALSE WHERE id = ?", note, same.id),
            () ->
                db.execute(
                    "INSERT INTO maintenance (asset_id, from_time, to_time, note) VALUES (?, ?, ?,"
                        + " ?)",
                    asset.key(),
                    span.from().getEpochSecond(),
                    span.to().getEpochSecond(),
                    note));
  }

  void remove(Window window) {
    db.execute("DELETE FROM maintenance WHERE id = ?", window.id);
  }

  private List<Window> where(String condition, Object... values) {
    return db.select("SELECT * FROM maintenance WHERE " + condition, values)
        .map(
            (row, context) ->
                new Window(
                    row.getLong("id"),
                    Columns.rowTime(row, "from_time"),
                    Columns.rowTime(row, "to_time"),
                    row.getString("note"),
                    row.getBoolean("pause")))
        .list();
  }
}
