package io.m2ad.protocol.link;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.m2ad.broker.EmbeddedBroker;
import io.m2ad.broker.Ports;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MqttLinkTest {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  @TempDir Path folder;
  private final int port = Ports.freeOnLoopback();
  private final Broker address =
      new Broker("tcp://127.0.0.1:" + port, EmbeddedBroker.ADMIN, "secret");
  private final List<Delivery> heard = new CopyOnWriteArrayList<>();
  private final List<MqttLink> links = new ArrayList<>();
  private EmbeddedBroker broker;

  @BeforeEach
  void startBroker() throws IOException {
    broker = EmbeddedBroker.start(folder, "127.0.0.1", port, "secret");
  }

  @AfterEach
  void stop() {
    links.forEach(MqttLink::close);
    broker.close();
  }

  private MqttLink connect(String id, String... filters) {
    MqttLink link = MqttLink.open(address, new Session(id, true, List.of(filters)), heard::add);
    links.add(link);
    await().atMost(PATIENCE).until(link::isConnected);
    return link;
  }

  private static void send(MqttLink link, String topic, String text, boolean retained) {
    assertThat(link.publish(topic, text.getBytes(UTF_8), retained)).succeedsWithin(PATIENCE);
  }

  private List<String> texts(int count) {
    await().atMost(PATIENCE).until(() -> heard.size() >= count);
    return heard.stream().map(delivery -> new String(delivery.payload(), UTF_8)).toList();
  }

  @Test
  void moreMessagesThanTheWindowArriveInOrderLargeOnesToo() {
    connect("reader", "t/+");
    MqttLink writer = connect("writer");
    List<String> sent =
        IntStream.range(0, 3000).mapToObj(i -> i == 300 ? "x".repeat(3 << 20) : "m" + i).toList();
    sent.forEach(text -> writer.offer("t/1", text.getBytes(UTF_8), false));
    assertThat(texts(3000).equals(sent)).isTrue();
  }

  @Test
  void whatWasNotAcknowledgedComesAgainEvenAfterABrokerRestart() throws IOException {
    MqttLink reader = connect("reader", "t/+");
    MqttLink writer = connect("writer");
    send(writer, "t/1", "done", false);
    send(writer, "t/1", "open", false);
    assertThat(texts(2)).containsExactly("done", "open");
    heard.get(0).acknowledgement().run();
    // The broker answers this only after it has read the acknowledgement before it.
    send(reader, "other", "", false);
    Delivery stale = heard.get(1);
    broker.close();
    heard.clear();
    CompletableFuture<Void> meanwhile = writer.publish("t/1", "meanwhile".getBytes(UTF_8), false);
    startBroker();
    assertThat(meanwhile).succeedsWithin(PATIENCE);
    assertThat(texts(2)).containsExactly("open", "meanwhile");

    stale.acknowledgement().run();
    reader.close();
    heard.clear();
    connect("reader", "t/+");
    assertThat(texts(2))
        .as("an old connection's acknowledgement settles nothing")
        .containsExactly("open", "meanwhile");
  }

  @Test
  void aRetainedMessageReachesLiveAndLaterWildcardSubscribers() {
    connect("live", "t/+/config");
    send(connect("writer"), "t/a.b/config", "kept", true);
    assertThat(texts(1)).containsExactly("kept");
    connect("later", "t/+/config");
    assertThat(texts(2)).containsExactly("kept", "kept");
    assertThat(heard).extracting(Delivery::topic).containsOnly("t/a.b/config");
  }

  @Test
  void aTopicThatPahoCannotReadDoesNotBreakTheLink() throws IOException {
    MqttLink reader = connect("reader", "t/+");
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      // MQTT 3.1.1 by hand, since Paho will not send a tab in a topic: CONNECT, then PUBLISH.
      socket
          .getOutputStream()
          .write(
              "\020\034\0\4MQTT\4\302\0\0\0\1r\0\5admin\0\6secret"
                  .getBytes(StandardCharsets.ISO_8859_1));
      assertThat(socket.getInputStream().readNBytes(4)).containsExactly(0x20, 2, 0, 0);
      socket
          .getOutputStream()
          .write("\062\013\0\5t/a\tb\0\1hi".getBytes(StandardCharsets.ISO_8859_1));
      assertThat(texts(1)).containsExactly("hi");
    }
    assertThat(heard.get(0).topic()).isEqualTo("t/a?b");
    assertThat(reader.connections()).isEqualTo(1);
  }

  @Test
  void closingFailsWhatWasNeverSent() {
    MqttLink refused =
        MqttLink.open(
            new Broker(address.url(), EmbeddedBroker.ADMIN, "wrong"),
            new Session("x", false, List.of()),
            heard::add);
    CompletableFuture<Void> pending = refused.publish("t/1", new byte[0], false);
    refused.close();
    assertThat(pending).isCompletedExceptionally();
  }

  @Test
  void aLinkThatIsNoLongerWantedLeavesAndSendsNothingOutdatedWhenItReturns() {
    connect("reader", "t/+");
    AtomicBoolean wanted = new AtomicBoolean(true);
    MqttLink link =
        MqttLink.openWhile(
            wanted::get, address, new Session("turns", true, List.of()), delivery -> {}, () -> {});
    links.add(link);
    await().atMost(PATIENCE).until(link::isConnected);
    wanted.set(false);
    await().atMost(PATIENCE).until(() -> !link.isConnected());
    assertThat(link.publish("t/a", "outdated".getBytes(UTF_8), false))
        .failsWithin(PATIENCE)
        .withThrowableOfType(ExecutionException.class);
    wanted.set(true);
    send(link, "t/a", "fresh", false);
    assertThat(texts(1)).containsExactly("fresh");
  }
}
