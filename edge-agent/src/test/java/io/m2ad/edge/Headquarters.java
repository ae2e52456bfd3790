package io.m2ad.edge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.m2ad.broker.EmbeddedBroker;
import io.m2ad.broker.Ports;
import io.m2ad.core.access.BrokerLogin;
import io.m2ad.core.io.DurableFiles;
import io.m2ad.protocol.AgentInstructions;
import io.m2ad.protocol.AgentInstructions.Configuration;
import io.m2ad.protocol.AgentInstructions.NextLogin;
import io.m2ad.protocol.AgentReport;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.GatewayState;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.MalformedMessageException;
import io.m2ad.protocol.Receipt;
import io.m2ad.protocol.RowsMessage;
import io.m2ad.protocol.Topic;
import io.m2ad.protocol.link.Broker;
import io.m2ad.protocol.link.Delivery;
import io.m2ad.protocol.link.MqttLink;
import io.m2ad.protocol.link.Session;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;

/**
 * A real broker, with a script in the control plane's place: it stores rows, and answers reports.
 */
final class Headquarters implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofSeconds(60);

  final int port = Ports.freeOnLoopback();

  /** By asset, in the order of arrival. */
  final Map<String, List<RowsMessage.Values>> rows = new ConcurrentHashMap<>();

  final MqttLink link;
  volatile String run = "first";
  volatile Long mark;
  volatile Configuration configuration;
  volatile NextLogin login;
  volatile AgentReport report;

  private final Path logins;
  private final EmbeddedBroker broker;

  Headquarters(Path folder) throws IOException {
    logins = Files.createDirectories(folder).resolve(BrokerLogin.FILE);
    admit(Map.of("agent/plant/gateway", BrokerLogin.hash("first")));
    broker = EmbeddedBroker.start(folder, "127.0.0.1", port, "secret");
    link =
        MqttLink.open(
            new Broker("tcp://127.0.0.1:" + port, "admin", "secret"),
            new Session(
                "control",
                false,
                List.of(Channel.ROWS.filter("plant"), AgentReport.topic("plant", "gateway"))),
            this::hear);
    await().atMost(PATIENCE).until(link::isConnected);
  }

  /** By user name, the hash of each password that works. */
  void admit(Map<String, String> hashes) throws IOException {
    DurableFiles.replace(
        logins,
        BrokerLogin.encode(
            hashes.entrySet().stream()
                .map(
                    each ->
                        new BrokerLogin(
                            each.getKey(),
                            each.getValue(),
                            List.of(
                                Channel.ROWS.filter("plant"),
                                AgentReport.topic("plant", "gateway")),
                            List.of(
                                Channel.RECEIPT.filter("plant"),
                                Channel.CONDITION.filter("plant"),
                                AgentInstructions.topic("plant", "gateway"))))
                .toList()));
  }

  private void hear(Delivery delivery) {
    delivery.acknowledgement().run();
    try {
      if (AgentReport.isOnTopic(delivery.topic())) {
        AgentReport heard = Json.decode(delivery.payload(), AgentReport.class);
        GatewayState.DeliveryMark delivered = heard.gateway().delivered();
        if (delivered != null && delivered.run().equals(run)) {
          mark = delivered.mark();
        }
        report = heard;
        instruct();
      } else {
        AssetId asset = Topic.parse(delivery.topic()).orElseThrow().asset();
        List<RowsMessage.Values> sent =
            RowsMessage.decode(delivery.payload(), Instant.now()).rows();
        rows.computeIfAbsent(asset.asset(), any -> new CopyOnWriteArrayList<>()).addAll(sent);
        link.offer(
            Channel.RECEIPT.topic(asset),
            Json.encode(new Receipt("gateway", sent.stream().map(Receipt.Entry::stored).toList())),
            false);
      }
    } catch (MalformedMessageException e) {
      throw new AssertionError(e);
    }
  }

  void instruct() {
    link.offer(
        AgentInstructions.topic("plant", "gateway"),
        Json.encode(
            new AgentInstructions(
                new AgentInstructions.Stored(run, mark), configuration, login, true)),
        false);
  }

  void push(int version, String yaml) {
    configuration = new Configuration(version, yaml);
    instruct();
  }

  GatewayState awaitState(Predicate<GatewayState> check) {
    return await()
        .atMost(PATIENCE)
        .until(() -> report, heard -> heard != null && check.test(heard.gateway()))
        .gateway();
  }

  /** The values of {@code x}. */
  List<Double> valuesOf(String asset) {
    return rows.getOrDefault(asset, List.of()).stream().map(row -> row.numbers().get("x")).toList();
  }

  void awaitValues(String asset, Double... values) {
    await()
        .atMost(PATIENCE)
        .untilAsserted(() -> assertThat(valuesOf(asset)).containsExactly(values));
  }

  @Override
  public void close() {
    link.close();
    broker.close();
  }
}
