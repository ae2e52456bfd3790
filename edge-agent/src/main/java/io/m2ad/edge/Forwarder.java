package io.m2ad.edge;

import io.m2ad.protocol.Channel;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.MalformedMessageException;
import io.m2ad.protocol.Receipt;
import io.m2ad.protocol.Topic;
import io.m2ad.protocol.link.Delivery;
import io.m2ad.protocol.link.Inbox;
import io.m2ad.protocol.link.MqttLink;
import io.m2ad.protocol.link.Session;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The agent's link to the broker: rows go out, and receipts come in. */
final class Forwarder implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Forwarder.class);

  private final EdgeConfig config;
  private final Outbox outbox;
  private final Inbox receipts = new Inbox();
  private final MqttLink link;
  private final Map<String, AssetForwarder> assets = new HashMap<>();
  private int connections;

  Forwarder(EdgeConfig config, Outbox outbox) {
    this.config = config;
    this.outbox = outbox;
    // No session is kept: a receipt that is missed is asked for again with its row.
    Session session =
        new Session(
            "m2ad-edge:" + config.site() + ":" + config.source(),
            false,
            List.of(Channel.RECEIPT.filter(config.site())));
    this.link = MqttLink.open(config.broker(), session, receipts);
  }

  /** One round of settling and sending. Says whether anything was sent. */
  boolean forward(Instant now) throws IOException {
    for (Delivery delivery = receipts.poll(); delivery != null; delivery = receipts.poll()) {
      delivery.acknowledgement().run();
      settle(delivery);
    }
    if (!link.isConnected()) {
      return false;
    }
    if (connections != link.connections()) {
      connections = link.connections();
      assets.values().forEach(AssetForwarder::resendPromptly);
    }
    boolean sent = false;
    for (String asset : outbox.assets()) {
      sent |=
          assets
              .computeIfAbsent(asset, name -> new AssetForwarder(name, config, outbox))
              .forward(link, now);
    }
    return sent;
  }

  private void settle(Delivery delivery) throws IOException {
    AssetForwarder asset =
        Topic.parse(delivery.topic()).map(topic -> assets.get(topic.asset().asset())).orElse(null);
    if (asset == null) {
      return;
    }
    try {
      Receipt receipt = Json.decode(delivery.payload(), Receipt.class);
      if (receipt.source().equals(config.source())) {
        asset.settle(receipt);
      }
    } catch (MalformedMessageException e) {
      LOG.warn("A receipt on {} is passed over: {}", delivery.topic(), e.reason());
    }
  }

  @Override
  public void close() {
    receipts.close();
    link.close();
  }
}
