package io.m2ad.control.workflow.raising;

import io.m2ad.control.alert.AlertLists;
import io.m2ad.control.alert.AlertView;
import io.m2ad.control.alert.Alerts;
import io.m2ad.control.alert.Appraisal;
import io.m2ad.control.alert.RaisedOrder;
import io.m2ad.control.alert.RaisedOrders;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.platform.config.Addresses;
import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.events.OwnDeed;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.workflow.notifications.AlertWords;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Raises one work order from an alert, however often that is asked for. */
@Singleton
public final class OrderRaising {
  private final Assets assets;
  private final Alerts alerts;
  private final AlertLists alertLists;
  private final RaisedOrders raisedOrders;
  private final OrderWebhooks webhooks;
  private final OrderSender sender;
  private final AlertWords words;
  private final Addresses addresses;
  private final Changes changes;

  OrderRaising(
      Assets assets,
      Alerts alerts,
      AlertLists alertLists,
      RaisedOrders raisedOrders,
      OrderWebhooks webhooks,
      OrderSender sender,
      AlertWords words,
      Addresses addresses,
      Changes changes) {
    this.assets = assets;
    this.alerts = alerts;
    this.alertLists = alertLists;
    this.raisedOrders = raisedOrders;
    this.webhooks = webhooks;
    this.sender = sender;
    this.words = words;
    this.addresses = addresses;
    this.changes = changes;
  }

  /** {@code made} is false if an earlier request has raised it, or is raising it now. */
  public record Raised(RaisedOrder order, boolean made) {}

  /** {@code webhook} is null if there is nothing to send. */
  private record Claim(RaisedOrder order, AlertView view, @Nullable OrderWebhook webhook) {}

  public Optional<RaisedOrder> find(AssetId id, String alertId) {
    return assets.read(id, asset -> raisedOrders.of(alertLists.get(asset, alertId)));
  }

  public RaisedOrder get(AssetId id, String alertId) {
    return find(id, alertId)
        .orElseThrow(() -> ApiException.notFound("the alert has no work order"));
  }

  /** {@code again} is a person's word that an unconfirmed order was not made. */
  public Raised raise(AssetId id, String alertId, String note, boolean again, String by) {
    Claim claim =
        assets.change(id, asset -> claim(asset, alertLists.get(asset, alertId), again, by));
    OrderWebhook webhook = claim.webhook;
    if (webhook == null) {
      return new Raised(claim.order, false);
    }
    // In no transaction: the claim is on disk, and a slow answer holds up no writer.
    OrderSender.Outcome outcome =
        sender.send(
            webhook,
            claim.order.key(),
            webhook.template().filled(field -> valueOf(field, claim, note)));
    RaisedOrder order =
        assets.change(id, asset -> settle(asset, alertLists.get(asset, alertId), outcome, by));
    if (!order.exists()) {
      throw order.state().equals(RaisedOrder.FAILED)
          ? new ApiException(
              Response.Status.BAD_GATEWAY,
              "order-failed",
              "the maintenance system has made no order: " + order.error())
          : unconfirmed(Response.Status.BAD_GATEWAY, order);
    }
    return new Raised(order, true);
  }

  /** For an order that was raised by hand, or whose answer was lost. It also corrects a number. */
  public RaisedOrder enterNumber(AssetId id, String alertId, String number, String by) {
    return assets.change(
        id,
        asset -> {
          AlertLists.Found alert = alertLists.get(asset, alertId);
          RaisedOrder order = atRest(alert).orElseGet(() -> raisedOrders.begin(asset, alert, by));
          return settle(
              asset,
              alert,
              new OrderSender.Outcome(
                  order.exists() ? order.state() : RaisedOrder.OPEN, number, null),
              by);
        });
  }

  /** The maintenance system is not told. What a closing has left stays. */
  public void forget(AssetId id, String alertId) {
    assets.change(
        id,
        asset -> {
          AlertLists.Found alert = alertLists.get(asset, alertId);
          RaisedOrder order =
              atRest(alert).orElseThrow(() -> ApiException.notFound("the alert has no work order"));
          raisedOrders.remove(asset, alert);
          return order;
        });
  }

  private Optional<RaisedOrder> atRest(AlertLists.Found alert) {
    Optional<RaisedOrder> order = raisedOrders.of(alert);
    if (order.filter(found -> found.state().equals(RaisedOrder.SENDING)).isPresent()) {
      throw ApiException.conflict("order-sending", "the order is being sent; wait for the answer");
    }
    return order;
  }

  private Claim claim(Asset asset, AlertLists.Found alert, boolean again, String by) {
    RaisedOrder earlier = raisedOrders.of(alert).orElse(null);
    if (earlier != null && (earlier.exists() || earlier.state().equals(RaisedOrder.SENDING))) {
      return new Claim(earlier, alert.view(), null);
    }
    if (earlier != null && earlier.state().equals(RaisedOrder.UNCONFIRMED) && !again) {
      throw unconfirmed(Response.Status.CONFLICT, earlier);
    }
    OrderWebhook webhook =
        webhooks
            .of(asset.id().site())
            .orElseThrow(
                () ->
                    ApiException.conflict(
                        "no-webhook",
                        "the site has no webhook for work orders; an admin can set one under Sites,"
                            + " Maintenance system"));
    return new Claim(raisedOrders.begin(asset, alert, by), alert.view(), webhook);
  }

  /** Whoever has an order made is seeing to the alert. */
  private RaisedOrder settle(
      Asset asset, AlertLists.Found alert, OrderSender.Outcome outcome, String by) {
    RaisedOrder order =
        raisedOrders.settle(asset, alert, outcome.state(), outcome.number(), outcome.error());
    if (order.exists()) {
      alerts.acknowledge(asset.id(), alert.view().alert().id(), by);
    } else {
      // The audit log keeps no details of a request that fails.
      changes.record(
          new OwnDeed(
              "/api/v1" + Addresses.pathOf(alert.view().alert()),
              "the work order that %s asked for is %s: %s"
                  .formatted(by, order.state(), order.error())));
    }
    return order;
  }

  private static ApiException unconfirmed(Response.Status status, RaisedOrder order) {
    return new ApiException(
        status,
        "order-unconfirmed",
        "the maintenance system may have made the order: %s. Look there, and then enter its number or send it again"
            .formatted(order.error()));
  }

  private String valueOf(OrderField field, Claim claim, String note) {
    Alert alert = claim.view.alert();
    return switch (field) {
      case SITE -> alert.site();
      case ASSET -> alert.asset();
      case EQUIPMENT_NUMBER ->
          Objects.requireNonNullElse(claim.view.appraisal().machine().equipmentNumber(), "");
      case TITLE -> words.headline(claim.view);
      case DESCRIPTION -> String.join("\n", words.details(claim.view));
      case SIGNAL ->
          (alert.problem() == null
                  ? alert.topSensors().stream().map(Alert.Sensor::signal)
                  : alert.problem().signals().stream())
              .findFirst()
              .orElse("");
      case COMPONENT ->
          claim.view.appraisal().labels().stream()
              .findFirst()
              .map(Appraisal.Label::component)
              .orElse("");
      case PRIORITY -> Fields.spelling(claim.view.appraisal().priority());
      case KIND -> alert.kind();
      case SEVERITY -> String.format(Locale.ROOT, "%.1f", alert.severity());
      case START -> alert.start().toString();
      case URL -> addresses.console() + Addresses.pathOf(alert);
      case ALERT_ID -> alert.id();
      case ASSIGNED_TO -> Objects.requireNonNullElse(claim.view.handling().assignedTo(), "");
      case RAISED_BY -> claim.order.raisedBy();
      case NOTE -> note;
      case KEY -> claim.order.key();
    };
  }
}
