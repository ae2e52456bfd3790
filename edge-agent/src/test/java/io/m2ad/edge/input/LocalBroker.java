package io.m2ad.edge.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.m2ad.broker.EmbeddedBroker;
import io.m2ad.broker.Ports;
import io.m2ad.protocol.link.Broker;
import io.m2ad.protocol.link.Delivery;
import io.m2ad.protocol.link.MqttLink;
import io.m2ad.protocol.link.Session;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A real broker on loopback, and a device's client. */
public final class LocalBroker implements AutoCloseable {
  public final List<Delivery> heard = new CopyOnWriteArrayList<>();
  private final int port = Ports.freeOnLoopback();
  private final Path folder;
  private final MqttLink device;
  private EmbeddedBroker broker;

  public LocalBroker(Path folder, String... filters) throws IOException {
    this.folder = folder;
    broker = EmbeddedBroker.start(folder, "127.0.0.1", port, "secret");
    device =
        MqttLink.open(
            new Broker("tcp://127.0.0.1:" + port, "admin", "secret"),
            new Session("device", false, List.of(filters)),
            heard::add);
    await().atMost(Duration.ofSeconds(60)).until(device::isConnected);
  }

  /** The lines of YAML that lead to it. */
  public String login() {
    return "url: tcp://127.0.0.1:%d%nusername: admin%npassword: secret%n".formatted(port);
  }

  public void publish(String topic, byte[] payload, boolean retained) {
    assertThat(device.publish(topic, payload, retained)).succeedsWithin(Duration.ofSeconds(60));
  }

  /** Single quotes stand for double ones. */
  public void publish(String topic, String text) {
    publish(topic, text.replace('\'', '"').getBytes(UTF_8), false);
  }

  public void stop() {
    broker.close();
  }

  public void start() throws IOException {
    broker = EmbeddedBroker.start(folder, "127.0.0.1", port, "secret");
  }

  @Override
  public void close() {
    device.close();
    broker.close();
  }
}
