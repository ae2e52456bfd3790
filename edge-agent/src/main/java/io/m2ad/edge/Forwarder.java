package io.m2ad.edge;

import io.m2ad.protocol.AgentInstructions;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.MalformedMessageException;
import io.m2ad.protocol.Receipt;
import io.m2ad.protocol.RowsMessage;
import io.m2ad.protocol.Topic;
import io.m2ad.protocol.link.Delivery;
import io.m2ad.protocol.link.Inbox;
import io.m2ad.protocol.link.MqttLink;
import io.m2ad.protocol.link.Session;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The agent's link to the broker: rows go out, and receipts come in. */
final class Forwarder implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Forwarder.class);

  private final Supplier<EdgeConfig> config;
  private final Resending resending;
  private final Outbox outbox;
  private final BiConsumer<String, Instant> refused;
  private final Inbox inbox = new Inbox();
  private final MqttLink link;
  private final Map<String, AssetForwarder> assets = new HashMap<>();
  private List<String> filters;
  private int connections;

  /** {@code refused} hears the asset and the time of each row that goes into quarantine. */
  Forwarder(
      Supplier<EdgeConfig> config,
      Outbox outbox,
      AgentLogins logins,
      Resending resending,
      BiConsumer<String, Instant> refused) {
    this.resending = resending;
    this.refused = refused;
    this.config = config;
    this.outbox = outbox;
    this.filters = filtersOf(config.get());
    // No session is kept: a receipt that is missed is asked for again with its row.
    Session session =
        new Session(config.get().clientId(false), false, filters, RowsMessage.LARGEST_BYTES);
    this.link = MqttLink.openWith(logins, config.get().broker(), session, inbox);
  }

  private static List<String> filtersOf(EdgeConfig config) {
    List<String> filters =
        new ArrayList<>(
            List.of(
                Channel.RECEIPT.filter(config.site()),
                AgentInstructions.topic(config.site(), config.source())));
    if (config.republish() != null) {
      filters.add(Channel.CONDITION.filter(config.site()));
    }
    return filters;
  }

  /**
   * After a change of the configuration. It drops no subscription, and says whether it adds one.
   */
  boolean listen() {
    List<String> wanted = filtersOf(config.get());
    if (filters.containsAll(wanted)) {
      return false;
    }
    filters = wanted;
    link.listenTo(wanted);
    return true;
  }

  MqttLink link() {
    return link;
  }

  /** Settles the receipts that have come, and passes all else on. */
  void receive(Moment now, Consumer<Delivery> others) {
    for (Delivery delivery = inbox.poll(); delivery != null; delivery = inbox.poll()) {
      delivery.acknowledgement().run();
      if (Topic.parse(delivery.topic())
          .filter(topic -> topic.channel() == Channel.RECEIPT)
          .isPresent()) {
        settle(delivery, now);
      } else {
        others.accept(delivery);
      }
    }
  }

  /** Sends all of the outbox again, oldest first. */
  void startOver() {
    assets.clear();
    outbox.assets().forEach(asset -> outbox.unsent(asset).addAll(outbox.times(asset)));
  }

  /** One round of sending. Says whether anything was sent. */
  boolean forward(Moment now) {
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
              .forward(link, now.steady());
    }
    return sent;
  }

  private void settle(Delivery delivery, Moment now) {
    String name = Topic.parse(delivery.topic()).map(topic -> topic.asset().asset()).orElse("");
    AssetForwarder asset = assets.get(name);
    if (asset == null || delivery.refusal() != null) {
      return;
    }
    try {
      Receipt receipt = Json.decode(delivery.payload(), Receipt.class);
      if (receipt.source().equals(config.get().source())) {
        asset
            .settle(receipt, rows -> resending.delivered(name, rows, now))
            .forEach(time -> refused.accept(name, time));
      }
    } catch (MalformedMessageException e) {
      LOG.warn("A receipt on {} is passed over: {}", delivery.topic(), e.reason());
    }
  }

  @Override
  public void close() {
    inbox.close();
    link.close();
  }
}
