package io.m2ad.control.orders;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.m2ad.control.assets.Asset;
import io.m2ad.control.store.Columns;
import io.m2ad.core.io.Sha256;
import io.m2ad.core.series.TimeRange;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** The stored work orders. They are for judging alerts, and never reach a training. */
public record WorkOrderTable(Handle db) {
  @Schema(name = "WorkOrder")
  record WorkOrder(
      long id,
      @Schema(description = "Its id in the file") @Nullable String reference,
      Instant time,
      @Nullable String type,
      @Nullable String description) {}

  /** In order; a null {@code type} takes all. */
  public List<Instant> times(Asset asset, TimeRange span, @Nullable String type) {
    return after(asset, 0, Integer.MAX_VALUE).stream()
        .filter(
            order ->
                span.contains(order.time) && (type == null || type.equalsIgnoreCase(order.type)))
        .map(WorkOrder::time)
        .sorted()
        .toList();
  }

  /**
   * Replaces the one with the same reference or, without one, the same content. Says whether it is
   * new.
   */
  boolean put(
      Asset asset,
      @Nullable String reference,
      Instant time,
      @Nullable String type,
      @Nullable String description) {
    String identity =
        Sha256.hex(
            Columns.toJson(
                    reference != null ? List.of(reference) : Arrays.asList(time, type, description))
                .getBytes(UTF_8));
    int replaced =
        db.execute(
            "UPDATE work_orders SET time = ?, type = ?, description = ? WHERE asset_id = ? AND"
                + " identity = ?",
            time.getEpochSecond(),
            type,
            description,
            asset.key(),
            identity);
    if (replaced == 0) {
      db.execute(
          "INSERT INTO work_orders (asset_id, identity, reference, time, type, description) VALUES"
              + " (?, ?, ?, ?, ?, ?)",
          asset.key(),
          identity,
          reference,
          time.getEpochSecond(),
          type,
          description);
    }
    return replaced == 0;
  }

  boolean remove(Asset asset, long id) {
    return db.execute("DELETE FROM work_orders WHERE asset_id = ? AND id = ?", asset.key(), id) > 0;
  }

  List<WorkOrder> after(Asset asset, long id, int most) {
    return db.select(
            "SELECT * FROM work_orders WHERE asset_id = ? AND id > ? ORDER BY id LIMIT ?",
            asset.key(),
            id,
            most)
        .map(
            (row, context) ->
                new WorkOrder(
                    row.getLong("id"),
                    row.getString("reference"),
                    Columns.rowTime(row, "time"),
                    row.getString("type"),
                    row.getString("description")))
        .list();
  }
}
