package io.m2ad.protocol.link;

import io.m2ad.protocol.LossReport;
import io.m2ad.protocol.Parts;
import java.io.IOException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.eclipse.paho.mqttv5.common.MqttException;
import org.eclipse.paho.mqttv5.common.util.MqttTopicValidator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An MQTT link at QoS 1 that reconnects for as long as it is open. Messages go out in order, and
 * those that a lost connection left unanswered are sent again.
 */
public final class MqttLink implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(MqttLink.class);
  private static final long FIRST_RETRY_MILLIS = 200;
  private static final long LONGEST_RETRY_MILLIS = 5000;
  private static final Duration CHECK = Duration.ofMillis(200);

  private static final ConnectionHooks USUAL = new ConnectionHooks() {};

  private final Broker broker;
  private final ConnectionHooks hooks;
  private final Session session;
  private final Consumer<Delivery> receiver;
  private final Runnable lost;
  private final BooleanSupplier wanted;
  private final Thread thread;
  private final KeepAlive keepAlive;
  private final SendQueue queue = new SendQueue();
  private final PacketLimit limit = new PacketLimit();
  private final MessageNumbers numbers = new MessageNumbers();
  private final Gaps gaps = new Gaps();
  private final Losses losses;
  private final AtomicInteger connections = new AtomicInteger();
  private volatile List<String> filters;
  private volatile List<String> subscribed = List.of();
  private volatile Runnable onSubscribed = () -> {};
  private volatile @Nullable String username;
  private volatile @Nullable X509Certificate brokerCertificate;
  private volatile boolean reconnectAsked;
  private volatile boolean closed;
  private volatile boolean connected;
  private volatile String lastTrouble = "";

  private MqttLink(
      Broker broker,
      Session session,
      Consumer<Delivery> receiver,
      Runnable lost,
      BooleanSupplier wanted,
      Duration keepAlive,
      ConnectionHooks hooks) {
    this.hooks = hooks;
    this.keepAlive = new KeepAlive(keepAlive);
    this.losses = new Losses(session.clientId());
    this.lost = lost;
    this.wanted = wanted;
    this.broker = broker;
    this.session = session;
    this.filters = session.filters();
    this.receiver = receiver;
    this.thread = new Thread(this::run, "mqtt-" + session.clientId());
  }

  /** Returns at once, and connects in the background. {@code receiver} must not dawdle. */
  public static MqttLink open(Broker broker, Session session, Consumer<Delivery> receiver) {
    return open(broker, session, receiver, () -> {});
  }

  /** {@code lost} runs after each connection's last delivery, and before the next one's first. */
  public static MqttLink open(
      Broker broker, Session session, Consumer<Delivery> receiver, Runnable lost) {
    return start(new MqttLink(broker, session, receiver, lost, () -> true, KeepAlive.USUAL, USUAL));
  }

  /** The same, for a link whose login or will changes. */
  public static MqttLink openWith(
      ConnectionHooks hooks, Broker broker, Session session, Consumer<Delivery> receiver) {
    return start(
        new MqttLink(broker, session, receiver, () -> {}, () -> true, KeepAlive.USUAL, hooks));
  }

  static MqttLink open(
      Broker broker, Session session, Consumer<Delivery> receiver, Duration keepAlive) {
    return start(new MqttLink(broker, session, receiver, () -> {}, () -> true, keepAlive, USUAL));
  }

  /**
   * A link that is connected only while it is wanted, for a session that processes take turns at.
   * What it has not sent by the end of a turn fails, as it would be outdated by the next.
   */
  public static MqttLink openWhile(
      BooleanSupplier wanted,
      Broker broker,
      Session session,
      Consumer<Delivery> receiver,
      Runnable lost) {
    return start(new MqttLink(broker, session, receiver, lost, wanted, KeepAlive.USUAL, USUAL));
  }

  private static MqttLink start(MqttLink link) {
    link.thread.setDaemon(true);
    link.thread.start();
    return link;
  }

  /** Whether it is connected and subscribed. */
  public boolean isConnected() {
    return connected;
  }

  /** The user name of its last connection; null for none. */
  public @Nullable String username() {
    return username;
  }

  /** What the broker showed at the last connection; empty without TLS. */
  public Optional<X509Certificate> brokerCertificate() {
    return Optional.ofNullable(brokerCertificate);
  }

  /** Ends its connection and makes another. No message is lost that it has yet to send. */
  public void reconnect() {
    reconnectAsked = true;
    queue.wake();
  }

  /** Listens to these filters from now on, in place of its session's. */
  public void listenTo(List<String> wantedFilters) {
    filters = List.copyOf(wantedFilters);
    queue.wake();
  }

  /** The filters that the broker has confirmed on this connection. */
  public List<String> subscribed() {
    return connected ? subscribed : List.of();
  }

  /** Runs after each connection, and each change of its filters. It must not dawdle. */
  public void whenSubscribed(Runnable listener) {
    onSubscribed = listener;
    if (connected) {
      listener.run();
    }
  }

  /**
   * How many messages of other links the broker has dropped, as is known some seconds after the
   * next one has come. Only a session that reads whole channels of whole sites can tell.
   */
  public long dropped() {
    return losses.droppedEver();
  }

  /** What it has lately lost to the broker's limits, if anything. */
  public Optional<LossReport> losses() {
    return losses.lately(System.nanoTime());
  }

  /** The size that a payload on this topic should keep within, as far as is known. */
  public int largestPayload(String topic) {
    return limit.advised(topic);
  }

  /** Why it is not connected; null if it is. */
  public @Nullable String trouble() {
    String last = lastTrouble;
    return connected ? null : last.isEmpty() ? "connecting" : last;
  }

  /**
   * How often it has connected; a change tells a caller that the broker may have forgotten things.
   */
  public int connections() {
    return connections.get();
  }

  /**
   * Queues a message; the caller bounds how many. The result completes when the broker has taken
   * it, and fails if the broker refuses it or the link is closed. One that is too large for the
   * broker goes in {@link Parts}, or else fails with a {@link MessageTooLargeException}.
   */
  public CompletableFuture<Void> publish(String topic, byte[] payload, boolean retained) {
    return queue(new SendQueue.Message(topic, payload, PahoConnection.QOS, retained));
  }

  /** At QoS 0, for a protocol that demands it. */
  public void publishOnce(String topic, byte[] payload) {
    var unused = queue(new SendQueue.Message(topic, payload, 0, false));
  }

  private CompletableFuture<Void> queue(SendQueue.Message message) {
    try {
      MqttTopicValidator.validate(message.topic, false, true);
    } catch (IllegalArgumentException e) {
      return CompletableFuture.failedFuture(e);
    }
    return queue.add(message);
  }

  /** Publishes a message whose loss is made good in some other way, and logs a refusal. */
  public void offer(String topic, byte[] payload, boolean retained) {
    var unused =
        publish(topic, payload, retained)
            .whenComplete(
                (done, failure) -> {
                  if (failure != null && !closed) {
                    LOG.warn("A message was not published: {}", failure.getMessage());
                  }
                });
  }

  private void run() {
    long retry = FIRST_RETRY_MILLIS;
    boolean older = false;
    while (awaitWanted()) {
      Session tried = older ? session.speaking(MqttVersion.V3_1_1) : session;
      older = false;
      reconnectAsked = false;
      Broker as = hooks.broker(broker);
      try (PahoConnection connection =
          new PahoConnection(broker, tried, keepAlive, queue::largestUnanswered, gaps, receiver)) {
        limit.connected(connection.open(as, tried, hooks.will()));
        // Each time, since a broker may have come back without the session.
        resubscribe(connection, List.of());
        retry = FIRST_RETRY_MILLIS;
        if (!hooks.sendsAgain()) {
          queue.failAll("its connection has ended");
        }
        username = as.username();
        brokerCertificate = connection.brokerCertificate();
        connections.incrementAndGet();
        connected = true;
        lastTrouble = "";
        LOG.info(
            "{} is connected to {}{}",
            session.clientId(),
            broker,
            tried.version() == MqttVersion.V3_1_1 ? " by MQTT 3.1.1" : "");
        onSubscribed.run();
        send(connection);
        learnFromLoss(connection);
        if (hooks.givesWay() && connection.endCode() == ReasonCodes.SESSION_TAKEN_OVER) {
          retry = LONGEST_RETRY_MILLIS;
        }
      } catch (PahoConnection.VersionRefusedException e) {
        older = true;
      } catch (MqttException | IOException | RuntimeException e) {
        if (PahoConnection.isLoginRefusal(e)) {
          hooks.loginRefused();
        }
        report(PahoConnection.wordsOf(e));
      } catch (InterruptedException e) {
        return;
      } finally {
        connected = false;
        lost.run();
        queue.requeue();
      }
      try {
        Thread.sleep(closed || older ? 0 : retry);
      } catch (InterruptedException e) {
        return;
      }
      retry = Math.min(LONGEST_RETRY_MILLIS, 2 * retry);
    }
  }

  private void learnFromLoss(PahoConnection connection) throws InterruptedException {
    if (closed || reconnectAsked || !wanted.getAsBoolean()) {
      gaps.forget();
      return;
    }
    report(connection.loss());
    long largest = queue.largestUnanswered();
    if (connection.endCode() == ReasonCodes.SESSION_TAKEN_OVER) {
      gaps.forget();
    } else if (connection.endCode() == ReasonCodes.PACKET_TOO_LARGE && largest > 0) {
      limit.refused(largest, true);
    } else {
      keepAlive.cutShort(queue.stalledFor(), largest);
    }
  }

  private void resubscribe(PahoConnection connection, List<String> confirmed)
      throws MqttException, IOException, InterruptedException {
    List<String> next = filters;
    connection.subscribe(
        next.stream().filter(filter -> !confirmed.contains(filter)).toList(), hooks::isOptional);
    connection.unsubscribe(subscribed.stream().filter(filter -> !next.contains(filter)).toList());
    if (!next.containsAll(subscribed)) {
      gaps.forget();
    }
    subscribed = next;
  }

  /** False if it is closed first. */
  private boolean awaitWanted() {
    try {
      while (!closed && !wanted.getAsBoolean()) {
        queue.failAll("another process has the session");
        numbers.beginAnew();
        gaps.forget();
        Thread.sleep(CHECK.toMillis());
      }
    } catch (InterruptedException e) {
      return false;
    }
    return !closed;
  }

  private void send(PahoConnection connection)
      throws MqttException, IOException, InterruptedException {
    while (!closed && !reconnectAsked && wanted.getAsBoolean() && connection.tend()) {
      if (!subscribed.equals(filters)) {
        resubscribe(connection, subscribed);
        onSubscribed.run();
      }
      countDropped();
      SendQueue.Message message = queue.next(connection.sendWindow(), CHECK);
      if (message != null) {
        try {
          limit.check(message.topic, message.payload.length);
          if (message.number == null && !message.retained) {
            message.number = numbers.next(message.topic).orElse(null);
          }
          connection.publish(message, code -> answered(message, code));
        } catch (MessageTooLargeException e) {
          divide(message, e);
        } catch (MqttException e) {
          if (connection.tend()) {
            throw e;
          }
        }
      }
    }
  }

  private void countDropped() {
    long dropped = gaps.takeDropped(System.nanoTime());
    if (dropped > 0 && session.persistent()) {
      losses.dropped(dropped, System.nanoTime());
      LOG.warn(
          "The broker has dropped messages that waited for {}: {}. Raise its limit on a session's"
              + " queue",
          session.clientId(),
          dropped);
    }
  }

  /** The broker keeps one retained message on a topic, so that cannot go in parts. */
  private void divide(SendQueue.Message message, MessageTooLargeException cause) {
    boolean brokersLimit = limit.isBelowOurs();
    List<byte[]> parts =
        message.retained || !brokersLimit
            ? List.of()
            : Parts.of(message.topic, message.payload, limit.advised(message.topic));
    if (!parts.isEmpty()) {
      queue.replace(message, parts);
      return;
    }
    if (brokersLimit) {
      losses.tooLarge(message.topic, message.payload.length, System.nanoTime());
    }
    fail(message, cause);
  }

  private void answered(SendQueue.Message message, int code) {
    if (code == 0) {
      keepAlive.delivered(queue.stalledFor(), message.payload.length);
      losses.delivered(message.payload.length);
      queue.forget(message);
      message.done.complete(null);
    } else if (code == ReasonCodes.PACKET_TOO_LARGE) {
      limit.refused(message.payload.length, false);
      queue.takeBack(message);
    } else {
      fail(
          message,
          new IOException(
              "the broker refused a message on %s with %s"
                  .formatted(message.topic, ReasonCodes.words(code))));
    }
  }

  private void fail(SendQueue.Message message, IOException cause) {
    if (message.number != null) {
      numbers.beginAnew();
    }
    queue.forget(message);
    message.done.completeExceptionally(cause);
  }

  private void report(String trouble) {
    if (!closed && wanted.getAsBoolean() && !trouble.equals(lastTrouble)) {
      LOG.warn(
          "{} is not connected to {} and keeps trying: {}", session.clientId(), broker, trouble);
    }
    lastTrouble = trouble;
  }

  @Override
  public void close() {
    closed = true;
    queue.close();
    if (!connected) {
      thread.interrupt();
    }
    try {
      thread.join(3000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    queue.failAll("the link is closed");
  }
}
