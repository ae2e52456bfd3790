package io.m2ad.edge.input.opcua;

import io.m2ad.edge.input.Mailbox;
import io.m2ad.edge.input.Reading;
import io.m2ad.edge.input.Target;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.SessionActivityListener;
import org.eclipse.milo.opcua.sdk.client.UaSession;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaSubscription;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.jspecify.annotations.Nullable;

/**
 * Receives the nodes' changes until anything casts doubt on them. A new session then starts from
 * their current values.
 */
final class Subscription
    implements OpcUaSubscription.SubscriptionListener, SessionActivityListener {
  private static final long RETRY_SECONDS = 30;
  private static final double LONGEST_PUBLISHING_MILLIS = 1000;
  private static final double KEEP_ALIVE_MILLIS = 5000;
  private static final int QUEUE = 128;

  private final OpcUaSettings settings;
  private final OpcUaClient client;
  private final Mailbox mailbox;
  private final BlockingQueue<String> failures = new LinkedBlockingQueue<>();
  private final Map<OpcUaSettings.Node, OpcUaMonitoredItem> items = new HashMap<>();
  private volatile boolean ended;

  Subscription(OpcUaSettings settings, OpcUaClient client, Mailbox mailbox) {
    this.settings = settings;
    this.client = client;
    this.mailbox = mailbox;
  }

  void run(Consumer<@Nullable String> state) throws IOException, InterruptedException {
    client.addSessionActivityListener(this);
    OpcUaSubscription subscription =
        new OpcUaSubscription(
            client, Math.min(LONGEST_PUBLISHING_MILLIS, 10.0 * settings.holdEvery().toMillis()));
    subscription.setTargetKeepAliveInterval(KEEP_ALIVE_MILLIS);
    subscription.setSubscriptionListener(this);
    try {
      subscription.create();
      String failure;
      do {
        state.accept(monitor(subscription));
        failure = failures.poll(RETRY_SECONDS, TimeUnit.SECONDS);
      } while (failure == null);
      throw new IOException(failure);
    } catch (UaException e) {
      throw new IOException(ServerSession.describe(e), e);
    } finally {
      ended = true;
    }
  }

  /**
   * Asks for the nodes that are not monitored yet, as a server may gain them later. Gives the first
   * trouble, or null.
   */
  private @Nullable String monitor(OpcUaSubscription subscription) throws UaException {
    if (items.size() < settings.nodes().size()) {
      client.readNamespaceTable();
    }
    for (OpcUaSettings.Node node : settings.nodes()) {
      if (!items.containsKey(node)) {
        node.id()
            .toNodeId(client.getNamespaceTable())
            .map(id -> itemOf(node.target(), id))
            .ifPresent(
                item -> {
                  items.put(node, item);
                  subscription.addMonitoredItem(item);
                });
      }
    }
    subscription.createMonitoredItems();
    for (OpcUaSettings.Node node : settings.nodes()) {
      OpcUaMonitoredItem item = items.get(node);
      StatusCode result =
          item == null ? StatusCode.BAD : item.getCreateResult().orElse(StatusCode.BAD);
      if (!result.isGood()) {
        return node.id().toParseableString()
            + ": "
            + (item == null ? "the server has no such namespace" : ServerSession.nameOf(result));
      }
    }
    return items.isEmpty() ? "no signals are listed; --browse shows the server's nodes" : null;
  }

  private OpcUaMonitoredItem itemOf(Target target, NodeId id) {
    OpcUaMonitoredItem item = OpcUaMonitoredItem.newDataItem(id);
    item.setSamplingInterval((double) settings.holdEvery().toMillis());
    item.setQueueSize(UInteger.valueOf(QUEUE));
    // The first good value has the time of its last change, and holds now.
    AtomicBoolean first = new AtomicBoolean(true);
    item.setDataValueListener(
        (any, value) ->
            take(target, value, !value.statusCode().isGood() || first.getAndSet(false)));
    return item;
  }

  private void take(Target target, DataValue data, boolean now) {
    DateTime time =
        data.sourceTime() == null || data.sourceTime().isNull()
            ? data.serverTime()
            : data.sourceTime();
    Object value = data.statusCode().isGood() ? data.value().value() : null;
    if (value instanceof LocalizedText text) {
      value = text.text();
    } else if (value != null
        && !(value instanceof Number || value instanceof Boolean || value instanceof String)) {
      mailbox.fault(
          "%s: its node's value is a %s, and not one number or text"
              .formatted(target.signal(), value.getClass().getSimpleName()));
    }
    if (data.statusCode().isOverflowSet()) {
      mailbox.fault(target.signal() + ": the server dropped values that it could not send in time");
    }
    if (!ended) {
      mailbox.add(
          Reading.of(
              target,
              Reading.Kind.CHANGE,
              now || settings.agentTime() || time == null || time.isNull()
                  ? Reading.NOW
                  : time.getJavaTime(),
              value));
    }
  }

  @Override
  public void onSessionInactive(UaSession session) {
    failures.add("the connection was lost");
  }

  @Override
  public void onWatchdogTimerElapsed(OpcUaSubscription subscription) {
    failures.add("the subscription has gone silent");
  }

  @Override
  public void onStatusChanged(OpcUaSubscription subscription, StatusCode status) {
    failures.add("the subscription ended: " + ServerSession.nameOf(status));
  }

  @Override
  public void onNotificationDataLost(OpcUaSubscription subscription) {
    failures.add("changes were lost on the way");
  }
}
