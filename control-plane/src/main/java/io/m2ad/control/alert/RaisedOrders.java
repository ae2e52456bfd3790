package io.m2ad.control.alert;

import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.events.Edit;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps each alert's work order. Whoever changes one has locked its asset. */
@Singleton
public final class RaisedOrders {
  /** No request takes so long, so its control plane has stopped. */
  private static final Duration ABANDONED_AFTER = Duration.ofMinutes(1);

  private static final String OF_A_SITE =
      "FROM raised_orders JOIN alerts ON serial = alert_serial JOIN assets ON assets.id = asset_id"
          + " WHERE site = ?";

  private final Database db;
  private final Changes changes;
  private final Alerts alerts;
  private final Clock clock;

  RaisedOrders(Database db, Changes changes, Alerts alerts, Clock clock) {
    this.db = db;
    this.changes = changes;
    this.alerts = alerts;
    this.clock = clock;
  }

  /** Where an order belongs. */
  public record Place(AssetId asset, String alertId) {}

  public Optional<RaisedOrder> of(AlertLists.Found alert) {
    return db.select("SELECT * FROM raised_orders WHERE alert_serial = ?", alert.serial())
        .map((row, context) -> orderOf(row))
        .findOne();
  }

  /** Several alerts may share one order. */
  public List<Place> withNumber(String site, String number) {
    return db.select(
            "SELECT name, alerts.id AS alert_id " + OF_A_SITE + " AND number = ? ORDER BY serial",
            site,
            number)
        .map(
            (row, context) ->
                new Place(new AssetId(site, row.getString("name")), row.getString("alert_id")))
        .list();
  }

  public Set<String> numbersOf(Asset asset) {
    return db.select(
            "SELECT number " + OF_A_SITE + " AND asset_id = ? AND number IS NOT NULL",
            asset.id().site(),
            asset.key())
        .mapTo(String.class)
        .set();
  }

  /** Begins an attempt, or records an order that was raised elsewhere. An earlier key stays. */
  public RaisedOrder begin(Asset asset, AlertLists.Found alert, String by) {
    return edit(
        asset,
        alert,
        """
        INSERT INTO raised_orders (state, idempotency_key, raised_by, raised_at, alert_serial) VALUES ('sending', ?, ?, ?, ?)
        ON CONFLICT (alert_serial) DO UPDATE SET state = 'sending', error = NULL, raised_by = excluded.raised_by, raised_at = excluded.raised_at
        """,
        UUID.randomUUID().toString(),
        by,
        clock.millis());
  }

  public RaisedOrder settle(
      Asset asset,
      AlertLists.Found alert,
      String state,
      @Nullable String number,
      @Nullable String error) {
    return edit(
        asset,
        alert,
        "UPDATE raised_orders SET state = ?, number = ?, error = ? WHERE alert_serial = ?",
        state,
        number,
        error);
  }

  /** A second closing corrects the first, and keeps its time. */
  public RaisedOrder close(
      Asset asset, AlertLists.Found alert, RaisedOrder.Closing closing, @Nullable Long window) {
    return edit(
        asset,
        alert,
        "UPDATE raised_orders SET state = 'closed', error = NULL, closed_at = COALESCE(closed_at,"
            + " ?), closing = ?, maintenance_id = CAST(? AS BIGINT) WHERE alert_serial = ?",
        clock.millis(),
        Columns.toJson(closing),
        window);
  }

  /** The id of the maintenance window that its closing has made. */
  public Optional<Long> windowOf(AlertLists.Found alert) {
    return db.select(
            "SELECT maintenance_id FROM raised_orders WHERE alert_serial = ?", alert.serial())
        .mapTo(Long.class)
        .findOne();
  }

  public void remove(Asset asset, AlertLists.Found alert) {
    RaisedOrder before = of(alert).orElse(null);
    db.execute("DELETE FROM raised_orders WHERE alert_serial = ?", alert.serial());
    changed(asset, alert, before, null);
  }

  /** The statement's last value is the alert's serial. */
  private RaisedOrder edit(
      Asset asset, AlertLists.Found alert, String sql, @Nullable Object... values) {
    RaisedOrder before = of(alert).orElse(null);
    db.execute(sql, Stream.concat(Arrays.stream(values), Stream.of(alert.serial())).toArray());
    RaisedOrder after = of(alert).orElseThrow();
    changed(asset, alert, before, after);
    return after;
  }

  private void changed(
      Asset asset,
      AlertLists.Found alert,
      @Nullable RaisedOrder before,
      @Nullable RaisedOrder after) {
    if (!Objects.equals(before, after)) {
      String id = alert.view().alert().id();
      changes.record(Edit.ofField("alerts/" + id, "workOrder", before, after));
      alerts.changed(asset, id);
    }
  }

  private RaisedOrder orderOf(ResultSet row) throws SQLException {
    Instant raisedAt = Columns.at(row, "raised_at");
    boolean abandoned =
        row.getString("state").equals(RaisedOrder.SENDING)
            && clock.instant().isAfter(raisedAt.plus(ABANDONED_AFTER));
    return new RaisedOrder(
        abandoned ? RaisedOrder.UNCONFIRMED : row.getString("state"),
        row.getString("number"),
        row.getString("idempotency_key"),
        abandoned ? "the control plane stopped before the answer came" : row.getString("error"),
        row.getString("raised_by"),
        raisedAt,
        Columns.atOrNull(row, "closed_at"),
        row.getString("closing") == null
            ? null
            : Columns.fromJson(row, "closing", new TypeReference<RaisedOrder.Closing>() {}));
  }
}
