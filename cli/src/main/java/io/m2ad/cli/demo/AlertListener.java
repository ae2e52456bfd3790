package io.m2ad.cli.demo;

import io.m2ad.core.OpenParts;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.MalformedMessageException;
import io.m2ad.protocol.link.Broker;
import io.m2ad.protocol.link.Delivery;
import io.m2ad.protocol.link.MqttLink;
import io.m2ad.protocol.link.Session;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Hears a site's alerts over MQTT, and passes each firing and each end on once. */
final class AlertListener {
  private final Consumer<Alert> alerts;
  private final PrintWriter warnings;
  private final Set<String> heard = ConcurrentHashMap.newKeySet();

  AlertListener(Consumer<Alert> alerts, PrintWriter warnings) {
    this.alerts = alerts;
    this.warnings = warnings;
  }

  /** It listens until {@code parts} are closed. */
  void subscribe(OpenParts parts, Broker broker, String site, Waiting waiting)
      throws IOException, InterruptedException {
    MqttLink link =
        parts.open(
            () ->
                MqttLink.open(
                    broker,
                    new Session("m2ad-" + site, false, List.of(Channel.ALERTS.filter(site))),
                    this::hear),
            MqttLink::close);
    waiting.until("the broker", link::isConnected);
  }

  /** Whether each alert that the control plane has stored for the asset was passed on. */
  boolean hasHeardAllOf(PlayedAsset asset) {
    return asset
        .get("/alerts")
        .filter(
            page ->
                page.findValuesAsText("id").stream()
                    .allMatch(id -> heard.contains(id + Alert.FIRING)))
        .isPresent();
  }

  private void hear(Delivery delivery) {
    try {
      Alert alert = Json.decode(delivery.payload(), Alert.class);
      // Delivery is at least once.
      if (!heard.contains(alert.id() + alert.state())) {
        alerts.accept(alert);
        heard.add(alert.id() + alert.state());
      }
    } catch (MalformedMessageException e) {
      warnings.println("warning: a message on " + delivery.topic() + " is no alert: " + e.reason());
    }
    delivery.acknowledgement().run();
  }
}
