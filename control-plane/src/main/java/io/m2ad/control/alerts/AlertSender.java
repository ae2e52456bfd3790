package io.m2ad.control.alerts;

import io.m2ad.control.mqtt.BrokerLink;
import io.m2ad.control.store.Database;
import io.m2ad.control.store.Workers;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.link.MqttLink;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Publishes data-quality alerts from the database, so that a crash loses none. */
@Singleton
@Startup
final class AlertSender {
  private static final int BATCH = 200;

  private final Database database;
  private final MqttLink link;

  /**
   * Sent, and not yet taken by the broker. The link itself tries again, so they are not sent twice.
   */
  private final Map<Alert, CompletableFuture<Void>> underWay = new LinkedHashMap<>();

  AlertSender(Database database, BrokerLink broker, Workers workers) {
    this.database = database;
    this.link = broker.link();
    workers.add("alert-sender", Duration.ofMillis(500), this::send);
  }

  private boolean send() {
    if (underWay.isEmpty() && link.isConnected()) {
      for (Alert alert : database.read(db -> new AlertTable(db).unsent(BATCH))) {
        underWay.put(
            alert, link.publish(Channel.ALERTS.topic(alert.assetId()), Json.encode(alert), false));
      }
    }
    if (!underWay.isEmpty() && underWay.values().stream().allMatch(CompletableFuture::isDone)) {
      List<Alert> taken =
          underWay.entrySet().stream()
              .filter(sent -> !sent.getValue().isCompletedExceptionally())
              .map(Map.Entry::getKey)
              .toList();
      underWay.clear();
      database.change(db -> taken.forEach(new AlertTable(db)::markSent));
    }
    return false;
  }
}
