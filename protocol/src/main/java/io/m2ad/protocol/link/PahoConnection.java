package io.m2ad.protocol.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.logging.Level;
import java.util.stream.IntStream;
import org.eclipse.paho.mqttv5.client.IMqttToken;
import org.eclipse.paho.mqttv5.client.MqttActionListener;
import org.eclipse.paho.mqttv5.client.MqttCallback;
import org.eclipse.paho.mqttv5.client.MqttConnectionOptions;
import org.eclipse.paho.mqttv5.client.MqttDisconnectResponse;
import org.eclipse.paho.mqttv5.common.MqttException;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.eclipse.paho.mqttv5.common.MqttSubscription;
import org.eclipse.paho.mqttv5.common.packet.MqttProperties;
import org.eclipse.paho.mqttv5.common.packet.UserProperty;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One connection, with a Paho client of its own: no packet id or topic alias outlives it. */
final class PahoConnection implements MqttCallback, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PahoConnection.class);

  /** Held, or the JDK would forget its level. */
  private static final java.util.logging.Logger PAHOS_LOG =
      java.util.logging.Logger.getLogger("org.eclipse.paho");

  static {
    // It prints a stack trace when a socket closes under it, and the link names that cause itself.
    PAHOS_LOG.setLevel(Level.OFF);
  }

  static final int QOS = 1;
  private static final long CHECK_MILLIS = 200;
  private static final int BAD_LOGIN = 0x86;
  private static final int NOT_AUTHORIZED = 0x87;
  private static final int RECEIVE_MAXIMUM = 5000;
  private static final int LARGEST_SEND_WINDOW = 200;
  private static final long NEVER_EXPIRES = 0xffffffffL;

  /** AWS IoT takes no more in one request. */
  private static final int FILTERS_AT_ONCE = 8;

  private final BrokerSocket socket;
  private final GuardedClient client;
  private final KeepAlive keepAlive;
  private final LongSupplier largestUnanswered;
  private final Consumer<Delivery> receiver;
  private final CountDownLatch explained = new CountDownLatch(1);
  private volatile boolean lost;
  private volatile String cause = "";
  private volatile int endCode;
  private int sendWindow = 1;

  /** {@code largestUnanswered} is the size of the largest message that is still under way. */
  PahoConnection(
      Broker broker,
      Session session,
      KeepAlive keepAlive,
      LongSupplier largestUnanswered,
      Gaps gaps,
      Consumer<Delivery> receiver)
      throws MqttException {
    this.socket = new BrokerSocket(broker);
    this.client = new GuardedClient(socket, session, keepAlive, gaps);
    this.keepAlive = keepAlive;
    this.largestUnanswered = largestUnanswered;
    this.receiver = receiver;
  }

  /** Gives the largest packet that the broker says it takes, if it does. */
  @Nullable Long open(Broker broker, Session session, ConnectionHooks.@Nullable Will will)
      throws MqttException, IOException, InterruptedException {
    client.setManualAcks(true);
    client.setCallback(this);
    Answer answer = new Answer();
    MqttConnectionOptions options = options(broker, session);
    if (will != null) {
      options.setWill(
          will.topic(),
          new MqttMessage(will.payload(), QOS, will.retained(), new MqttProperties()));
    }
    IMqttToken connected = client.connect(options, null, answer);
    while (!answer.await()) {
      // A little longer than the socket waits, since that can name who does not answer.
      if (System.nanoTime() - socket.silentSince()
          > BrokerSocket.PATIENCE.plusSeconds(2).toNanos()) {
        throw new IOException("the broker does not answer the login");
      }
    }
    MqttException failure = connected.getException();
    if (failure != null) {
      // A broker that has no MQTT 5 closes, or answers in a way that is not MQTT 5.
      if (session.version() == MqttVersion.EITHER
          && client.hasReached()
          && (failure.getCause() != null
              || failure.getReasonCode() == ReasonCodes.UNSUPPORTED_VERSION)) {
        throw new VersionRefusedException(failure);
      }
      throw new IOException(
          failure.getCause() == null ? wordsOf(failure) : socket.explain(wordsOf(failure)),
          failure);
    }
    MqttProperties limits =
        Objects.requireNonNullElseGet(connected.getResponseProperties(), MqttProperties::new);
    sendWindow =
        Math.min(
            LARGEST_SEND_WINDOW,
            Objects.requireNonNullElse(limits.getReceiveMaximum(), LARGEST_SEND_WINDOW));
    keepAlive.begin(Objects.requireNonNullElse(limits.getServerKeepAlive(), 0), System.nanoTime());
    return limits.getMaximumPacketSize();
  }

  /** Whether {@link #open} failed for its user name or password. */
  static boolean isLoginRefusal(Exception failure) {
    return failure.getCause() instanceof MqttException refusal
        && (refusal.getReasonCode() == BAD_LOGIN || refusal.getReasonCode() == NOT_AUTHORIZED);
  }

  @Nullable X509Certificate brokerCertificate() {
    return socket.certificate();
  }

  /** Waits for the broker's answer, which may be behind a large message. */
  void subscribe(List<String> filters, Predicate<String> optional)
      throws MqttException, IOException, InterruptedException {
    for (List<String> some : fewAtOnce(filters)) {
      Answer answer = new Answer();
      MqttSubscription[] subscriptions =
          some.stream()
              .map(filter -> new MqttSubscription(filter, QOS))
              .toArray(MqttSubscription[]::new);
      await(
          client.subscribe(subscriptions, null, answer, new MqttProperties()),
          answer,
          some,
          optional);
    }
  }

  void unsubscribe(List<String> filters) throws MqttException, IOException, InterruptedException {
    for (List<String> some : fewAtOnce(filters)) {
      Answer answer = new Answer();
      await(
          client.unsubscribe(some.toArray(String[]::new), null, answer, new MqttProperties()),
          answer,
          some,
          any -> false);
    }
  }

  private static List<List<String>> fewAtOnce(List<String> filters) {
    return IntStream.iterate(0, from -> from < filters.size(), from -> from + FILTERS_AT_ONCE)
        .mapToObj(from -> filters.subList(from, Math.min(filters.size(), from + FILTERS_AT_ONCE)))
        .toList();
  }

  private void await(
      IMqttToken request, Answer answer, List<String> filters, Predicate<String> optional)
      throws MqttException, IOException, InterruptedException {
    long pings = keepAlive.pings();
    while (!answer.await()) {
      if (!tend()) {
        throw new IOException(loss());
      }
      if (keepAlive.isOvertaken(pings)) {
        throw new IOException("the broker does not answer the subscription to " + filters.get(0));
      }
    }
    if (request.getException() != null) {
      throw request.getException();
    }
    int[] codes = Objects.requireNonNullElse(request.getReasonCodes(), new int[0]);
    for (int i = 0; i < Math.min(codes.length, filters.size()); i++) {
      if (codes[i] >= ReasonCodes.FIRST_FAILURE) {
        String refusal =
            "the broker refuses the subscription to %s with %s"
                .formatted(filters.get(i), ReasonCodes.words(codes[i]));
        if (!optional.test(filters.get(i))) {
          throw new IOException(refusal);
        }
        LOG.warn("{} goes on, though {}", client.getClientId(), refusal);
      }
    }
  }

  /** The broker may take an older MQTT. */
  static final class VersionRefusedException extends IOException {
    private static final long serialVersionUID = 1L;

    VersionRefusedException(Throwable cause) {
      super(cause);
    }
  }

  /** Paho's own wait cannot be taken up again once it has timed out. */
  private static final class Answer implements MqttActionListener {
    private final CountDownLatch given = new CountDownLatch(1);

    boolean await() throws InterruptedException {
      return given.await(CHECK_MILLIS, TimeUnit.MILLISECONDS);
    }

    @Override
    public void onSuccess(IMqttToken token) {
      given.countDown();
    }

    @Override
    public void onFailure(IMqttToken token, Throwable cause) {
      given.countDown();
    }
  }

  /** Pings when that is due, and says whether the connection lives. To be called often. */
  boolean tend() throws MqttException {
    long now = System.nanoTime();
    if (isOpen() && keepAlive.isDead(socket.silentSince(), largestUnanswered, now)) {
      cause = ": the broker has not answered a ping, and nothing else has moved";
      lost = true;
    }
    if (isOpen() && keepAlive.takePing(now)) {
      client.ping();
    }
    return isOpen();
  }

  private MqttConnectionOptions options(Broker broker, Session session) {
    MqttConnectionOptions options = new MqttConnectionOptions();
    options.setCleanStart(!session.persistent());
    options.setSessionExpiryInterval(session.persistent() ? NEVER_EXPIRES : 0L);
    options.setReceiveMaximum(RECEIVE_MAXIMUM);
    options.setKeepAliveInterval(keepAlive.seconds());
    options.setUserName(broker.username());
    if (broker.password() != null) {
      options.setPassword(broker.password().getBytes(UTF_8));
    }
    return options;
  }

  static String wordsOf(Exception failure) {
    Throwable inner = failure instanceof MqttException ? failure.getCause() : null;
    return Objects.requireNonNullElse(
        Objects.requireNonNullElse(inner, failure).getMessage(), "it was closed");
  }

  /** Why it is no longer open. Paho ends a connection a moment before it says why. */
  String loss() throws InterruptedException {
    var unused = explained.await(cause.isEmpty() ? CHECK_MILLIS : 0, TimeUnit.MILLISECONDS);
    return "the connection was lost" + cause;
  }

  /** The code with which the broker has ended it; else 0. */
  int endCode() {
    return endCode;
  }

  private boolean isOpen() {
    return !lost && client.isConnected();
  }

  /** How many messages may await the broker's acknowledgement at once. */
  int sendWindow() {
    return sendWindow;
  }

  /**
   * Sends a message. {@code answered} hears 0 or the code of the broker's refusal, if it answers.
   */
  void publish(SendQueue.Message message, IntConsumer answered) throws MqttException {
    MqttProperties properties = new MqttProperties();
    String number = message.number;
    if (number != null) {
      properties.setUserProperties(List.of(new UserProperty(MessageNumbers.PROPERTY, number)));
    }
    client.publish(
        message.topic,
        new MqttMessage(message.payload, message.qos, message.retained, properties),
        null,
        new MqttActionListener() {
          @Override
          public void onSuccess(IMqttToken token) {
            answered.accept(failureOf(token));
          }

          @Override
          public void onFailure(IMqttToken token, Throwable cause) {
            lost = true;
          }
        });
  }

  private static int failureOf(IMqttToken token) {
    int[] codes = token.getReasonCodes();
    return codes == null
        ? 0
        : Arrays.stream(codes)
            .filter(code -> code >= ReasonCodes.FIRST_FAILURE)
            .map(
                code ->
                    code == ReasonCodes.PAYLOAD_FORMAT_INVALID
                        ? ReasonCodes.PACKET_TOO_LARGE
                        : code)
            .findFirst()
            .orElse(0);
  }

  @Override
  public void messageArrived(String topic, MqttMessage message) {
    int id = message.getId();
    int qos = message.getQos();
    // ReadablePackets removes the sender's properties.
    String refusal = message.getProperties().getContentType();
    if (refusal != null) {
      LOG.warn("{} passes over a message on {}: {}", client.getClientId(), topic, refusal);
    }
    receiver.accept(
        new Delivery(
            topic,
            refusal == null ? client.payloadOf(message) : new byte[0],
            message.isRetained(),
            () -> acknowledge(id, qos),
            refusal));
  }

  private void acknowledge(int id, int qos) {
    try {
      if (isOpen()) {
        client.messageArrivedComplete(id, qos);
      }
    } catch (MqttException | RuntimeException e) {
      LOG.debug("The connection ended before an acknowledgement; the message will come again", e);
    }
  }

  @Override
  public void disconnected(MqttDisconnectResponse response) {
    endCode = response.getException() == null ? response.getReturnCode() : 0;
    cause =
        response.getException() != null
            ? ": " + wordsOf(response.getException())
            : ": the broker ended it with " + ReasonCodes.words(response.getReturnCode());
    lost = true;
    explained.countDown();
  }

  @Override
  public void mqttErrorOccurred(MqttException error) {
    cause = ": " + wordsOf(error);
    lost = true;
  }

  @Override
  public void deliveryComplete(IMqttToken token) {}

  @Override
  public void connectComplete(boolean reconnect, String url) {}

  @Override
  public void authPacketArrived(int reasonCode, MqttProperties properties) {}

  @Override
  public void close() {
    lost = true;
    attempt(
        () -> {
          if (client.isConnected()) {
            client.disconnect(0).waitForCompletion(1000);
          }
        });
    // Paho itself cannot be closed while it waits for a broker that never answers.
    attempt(socket::close);
    attempt(() -> client.close(true));
  }

  private interface Step {
    void run() throws MqttException, IOException;
  }

  private static void attempt(Step step) {
    try {
      step.run();
    } catch (MqttException | IOException | RuntimeException e) {
      LOG.debug("A connection did not close in order", e);
    }
  }
}
