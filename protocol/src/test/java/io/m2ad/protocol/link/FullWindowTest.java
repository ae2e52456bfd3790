package io.m2ad.protocol.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.m2ad.broker.EmbeddedBroker;
import io.m2ad.broker.Ports;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FullWindowTest {
  private static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("patience", 120));
  private static final int WINDOW = 5000;

  @Test
  void aMessageThatMetAFullWindowComesOnceAnotherSubscriptionsAreAcknowledged(@TempDir Path folder)
      throws IOException {
    int port = Ports.freeOnLoopback();
    Broker address = new Broker("tcp://127.0.0.1:" + port, "admin", "secret");
    Queue<Delivery> heard = new ConcurrentLinkedQueue<>();
    try (EmbeddedBroker unused = EmbeddedBroker.start(folder, "127.0.0.1", port, "secret");
        MqttLink reader =
            MqttLink.open(
                address,
                new Session("reader", true, List.of("a/+/scores", "a/+/alerts")),
                heard::add);
        MqttLink writer =
            MqttLink.open(address, new Session("writer", false, List.of()), delivery -> {})) {
      await().atMost(PATIENCE).until(reader::isConnected);
      IntStream.range(0, WINDOW).forEach(i -> writer.offer("a/pump/scores", new byte[1], false));
      await().atMost(PATIENCE).until(() -> heard.size() == WINDOW);
      assertThat(writer.publish("a/pump/alerts", new byte[1], false)).succeedsWithin(PATIENCE);
      await().during(Duration.ofMillis(300)).until(() -> heard.size() == WINDOW);
      List.copyOf(heard).forEach(delivery -> delivery.acknowledgement().run());
      await().atMost(PATIENCE).until(() -> heard.size() == WINDOW + 1);
    }
  }
}
