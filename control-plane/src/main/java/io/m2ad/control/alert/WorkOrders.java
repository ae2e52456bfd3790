package io.m2ad.control.alert;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Where;
import io.m2ad.core.io.Sha256;
import io.m2ad.core.series.TimeRange;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The stored work orders. They are for judging alerts, and never reach a training. */
@Singleton
public final class WorkOrders {
  private final Database db;
  private final Assets assets;

  @Schema(name = "WorkOrder")
  public record WorkOrder(
      long id,
      @Schema(description = "Its id in the file") @Nullable String reference,
      Instant time,
      @Nullable String type,
      @Nullable String description,
      @Schema(description = "The part of the machine that it is about") @Nullable String component,
      @Nullable String remarks) {}

  /** One line of a file. */
  public record Entry(
      @Nullable String reference,
      Instant time,
      @Nullable String type,
      @Nullable String description,
      @Nullable String component,
      @Nullable String remarks) {
    /** What tells a second import of it from another order. */
    private String identity() {
      List<?> parts =
          reference != null
              ? List.of(reference)
              : component == null && remarks == null
                  ? Arrays.asList(time, type, description)
                  : Arrays.asList(time, type, description, component, remarks);
      return Sha256.hex(Columns.toJson(parts).getBytes(UTF_8));
    }
  }

  public WorkOrders(Database db, Assets assets) {
    this.db = db;
    this.assets = assets;
  }

  /** In order; a null {@code type} takes all. */
  public List<WorkOrder> within(Asset asset, TimeRange span, @Nullable String type) {
    return after(asset, 0, Integer.MAX_VALUE).stream()
        .filter(
            order ->
                span.contains(order.time) && (type == null || type.equalsIgnoreCase(order.type)))
        .sorted(Comparator.comparing(WorkOrder::time))
        .toList();
  }

  /**
   * Each replaces the one with the same reference or, without one, the same content. Lines with one
   * reference are one order. Says how many are new.
   */
  public int putAll(Asset asset, List<Entry> lines) {
    Map<String, List<Entry>> orders =
        lines.stream()
            .collect(
                Collectors.groupingBy(Entry::identity, LinkedHashMap::new, Collectors.toList()));
    int added = 0;
    for (Map.Entry<String, List<Entry>> same : orders.entrySet()) {
      Entry order = joined(same.getValue());
      // Release 0.1.0 kept no component and no remarks, and knew an order without them.
      String earlier =
          new Entry(order.reference, order.time, order.type, order.description, null, null)
              .identity();
      if (!replace(asset, same.getKey(), order)
          && (orders.containsKey(earlier) || !replace(asset, earlier, order))) {
        db.execute(
            "INSERT INTO work_orders (asset_id, identity, reference, time, type, description,"
                + " component, remarks) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            asset.key(),
            same.getKey(),
            order.reference,
            order.time.getEpochSecond(),
            order.type,
            order.description,
            order.component,
            order.remarks);
        added++;
      }
    }
    return added;
  }

  private boolean replace(Asset asset, String identity, Entry order) {
    return db.execute(
            "UPDATE work_orders SET identity = ?, time = ?, type = ?, description = ?, component ="
                + " ?, remarks = ? WHERE asset_id = ? AND identity = ?",
            order.identity(),
            order.time.getEpochSecond(),
            order.type,
            order.description,
            order.component,
            order.remarks,
            asset.key(),
            identity)
        > 0;
  }

  /** An order may have a line for each of its operations, and begins with the earliest. */
  private static Entry joined(List<Entry> lines) {
    Entry last = lines.get(lines.size() - 1);
    return new Entry(
        last.reference,
        lines.stream().map(Entry::time).min(Comparator.naturalOrder()).orElseThrow(),
        last.type,
        joined(lines, Entry::description),
        joined(lines, Entry::component),
        joined(lines, Entry::remarks));
  }

  private static @Nullable String joined(
      List<Entry> lines, Function<Entry, @Nullable String> field) {
    String all =
        lines.stream()
            .flatMap(line -> Stream.ofNullable(field.apply(line)))
            .distinct()
            .collect(Collectors.joining("; "));
    return all.isEmpty() ? null : all;
  }

  public void remove(AssetId id, long orderId) {
    if (assets.change(
            id,
            asset ->
                db.execute(
                    "DELETE FROM work_orders WHERE asset_id = ? AND id = ?", asset.key(), orderId))
        == 0) {
      throw ApiException.notFound("the asset has no work order " + orderId);
    }
  }

  public List<WorkOrder> after(Asset asset, long id, int most) {
    return list(new Where("id").equal("asset_id", asset.key()).and("id > ?", id), most);
  }

  /** By their time, the newest first. */
  public List<WorkOrder> newest(Asset asset, TimeRange span, int most) {
    return list(
        new Where("time DESC, id")
            .equal("asset_id", asset.key())
            .and(
                "time >= ? AND time < ?", span.from().getEpochSecond(), span.to().getEpochSecond()),
        most);
  }

  private List<WorkOrder> list(Where where, int most) {
    return where
        .select(db, "SELECT * FROM work_orders", most)
        .map(
            (row, context) ->
                new WorkOrder(
                    row.getLong("id"),
                    row.getString("reference"),
                    Columns.rowTime(row, "time"),
                    row.getString("type"),
                    row.getString("description"),
                    row.getString("component"),
                    row.getString("remarks")))
        .list();
  }
}
