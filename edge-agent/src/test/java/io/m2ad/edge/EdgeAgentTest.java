package io.m2ad.edge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.m2ad.broker.EmbeddedBroker;
import io.m2ad.broker.Ports;
import io.m2ad.core.BadInputException;
import io.m2ad.protocol.AgentReport;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.MalformedMessageException;
import io.m2ad.protocol.Receipt;
import io.m2ad.protocol.RowsMessage;
import io.m2ad.protocol.link.Broker;
import io.m2ad.protocol.link.Delivery;
import io.m2ad.protocol.link.MqttLink;
import io.m2ad.protocol.link.Session;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The agent against a real broker, with this test in the control plane's place. */
class EdgeAgentTest {
  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final AssetId PUMP = new AssetId("plant", "pump");
  private static final Instant TEN = Instant.parse("2026-03-01T10:00:00Z");
  private static final Instant ELEVEN = TEN.plusSeconds(3600);

  @TempDir Path folder;
  private final int port = Ports.freeOnLoopback();
  private final int metricsPort = Ports.freeOnLoopback();
  private final List<Delivery> heard = new CopyOnWriteArrayList<>();
  private final List<Delivery> reports = new CopyOnWriteArrayList<>();
  private final Deque<AutoCloseable> running = new ArrayDeque<>();
  private MqttLink controlPlane;

  @AfterEach
  void stop() throws Exception {
    for (AutoCloseable part : running) {
      part.close();
    }
  }

  private void startBroker() throws IOException {
    running.push(EmbeddedBroker.start(folder.resolve("broker"), "127.0.0.1", port, "secret"));
    controlPlane =
        MqttLink.open(
            new Broker("tcp://127.0.0.1:" + port, "admin", "secret"),
            new Session(
                "test",
                false,
                List.of(Channel.ROWS.topic(PUMP), AgentReport.topic("plant", "gateway"))),
            delivery -> (AgentReport.isOnTopic(delivery.topic()) ? reports : heard).add(delivery));
    running.push(controlPlane);
    await().atMost(PATIENCE).until(controlPlane::isConnected);
  }

  private EdgeAgent startAgent() throws IOException {
    EdgeAgent agent =
        EdgeAgent.start(
            EdgeConfig.read(
                Files.writeString(
                    folder.resolve("agent.yaml"),
                    """
                    site: plant
                    source: gateway
                    grace: 1s
                    resendAfter: 500ms
                    broker: {url: "tcp://127.0.0.1:%d", username: admin, password: secret}
                    metrics: {port: %d}
                    inputs: [{type: csv, path: pump.csv, asset: pump}]
                    """
                        .formatted(port, metricsPort))),
            Clock.systemUTC());
    running.push(agent);
    return agent;
  }

  private List<Instant> timesHeard() throws MalformedMessageException {
    List<Instant> times = new ArrayList<>();
    for (Delivery delivery : heard) {
      RowsMessage.decode(delivery.payload(), Instant.now())
          .rows()
          .forEach(row -> times.add(row.time()));
    }
    return times;
  }

  private void receipt(String source, Receipt.Entry... entries) {
    controlPlane.offer(
        Channel.RECEIPT.topic(PUMP), Json.encode(new Receipt(source, List.of(entries))), false);
  }

  private Path kept(String where, Instant time, String ending) {
    return folder.resolve("edge-data/" + where + "/pump/" + time.getEpochSecond() + ending);
  }

  private void awaitAnswer(String path, int status, String... parts) {
    HttpClient http = HttpClient.newHttpClient();
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + metricsPort + path)).build();
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () -> {
              HttpResponse<String> answer =
                  http.send(request, HttpResponse.BodyHandlers.ofString());
              assertThat(answer.statusCode()).isEqualTo(status);
              assertThat(answer.body()).contains(parts);
            });
  }

  @Test
  void metricsFollowTheBacklogReadinessTheBrokerAndProblemsTheRefusals() throws IOException {
    Files.writeString(folder.resolve("pump.csv"), "time,x\n" + TEN + ",1\n" + ELEVEN + ",2\n");
    EdgeAgent agent = startAgent();
    awaitAnswer("/health/live", 200, "live");
    awaitAnswer("/health/ready", 503, "the broker is not connected");
    awaitAnswer("/", 404, "/metrics");
    awaitAnswer(
        "/metrics",
        200,
        "broker_connected 0.0",
        "backlog_rows 2.0",
        "edge_readings_total 2.0",
        "oldest_timestamp_seconds " + (double) TEN.getEpochSecond());

    startBroker();
    awaitAnswer("/health/ready", 200, "ready");
    await().atMost(PATIENCE).until(() -> timesHeard().contains(ELEVEN));
    receipt("gateway", Receipt.Entry.stored(TEN), Receipt.Entry.refused(ELEVEN, "unwanted"));
    awaitAnswer(
        "/metrics",
        200,
        "broker_connected 1.0",
        "backlog_rows 0.0",
        "quarantined_rows_total 1.0",
        "oldest_timestamp_seconds 0.0");

    agent.close();
    reports.clear();
    startAgent();
    awaitProblems("the rows of pump are being refused: unwanted");
    awaitAnswer("/metrics", 200, "assets_refused 1.0");
    Instant noon = ELEVEN.plusSeconds(3600);
    Files.writeString(folder.resolve("pump.csv"), noon + ",3\n", StandardOpenOption.APPEND);
    await().atMost(PATIENCE).until(() -> timesHeard().contains(noon));
    receipt("gateway", Receipt.Entry.stored(noon));
    awaitProblems();
    assertThat(new Outbox(folder.resolve("edge-data")).refusals.problem()).isNull();
  }

  private void awaitProblems(String... problems) {
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () -> {
              assertThat(reports).isNotEmpty();
              assertThat(
                      Json.decode(reports.get(reports.size() - 1).payload(), AgentReport.class)
                          .problems())
                  .containsExactly(problems);
            });
  }

  @Test
  void aMetricsPortThatIsTakenIsNamedAndLeavesTheFolderFree() throws IOException {
    try (ServerSocket unused = new ServerSocket(metricsPort, 1, InetAddress.getLoopbackAddress())) {
      assertThatThrownBy(this::startAgent)
          .isExactlyInstanceOf(BadInputException.class)
          .hasMessageContaining("metrics cannot be served at port " + metricsPort);
    }
    startAgent();
    awaitAnswer("/health/live", 200, "live");
  }

  @Test
  void aRowOutlivesAnOutageAndARestartAndLeavesOnlyOnItsOwnReceipt() throws IOException {
    Files.writeString(folder.resolve("pump.csv"), "time,x\n" + TEN + ",1\n" + ELEVEN + ",2\n");
    EdgeAgent offline = startAgent();
    await().atMost(PATIENCE).until(() -> Files.exists(kept("outbox", ELEVEN, ".json")));
    offline.close();
    Files.delete(folder.resolve("pump.csv"));

    startBroker();
    startAgent();
    await("a second sending, since the broker's acknowledgement is not enough")
        .atMost(PATIENCE)
        .untilAsserted(() -> assertThat(timesHeard()).startsWith(TEN, ELEVEN, TEN, ELEVEN));
    receipt("another-gateway", Receipt.Entry.stored(TEN));
    receipt(
        "gateway",
        Receipt.Entry.stored(new RowsMessage.Values(TEN, Map.of("other", 1.0), Map.of())));
    receipt("gateway", Receipt.Entry.refused(ELEVEN, "no good"));
    await().atMost(PATIENCE).until(() -> Files.exists(kept("quarantine", ELEVEN, ".json")));
    assertThat(kept("quarantine", ELEVEN, ".reason")).hasContent("no good");
    assertThat(kept("outbox", TEN, ".json")).exists();

    receipt(
        "gateway", Receipt.Entry.stored(new RowsMessage.Values(TEN, Map.of("x", 1.0), Map.of())));
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () -> assertThat(folder.resolve("edge-data/outbox/pump")).isEmptyDirectory());
  }

  @Test
  void aMonthsBacklogGoesOutInOrderWithoutReceiptsAndPastADamagedFile() throws IOException {
    List<Instant> hours =
        Stream.iterate(TEN, time -> time.plusSeconds(3600)).limit(31 * 24).toList();
    Files.writeString(
        folder.resolve("pump.csv"),
        "time,x\n" + hours.stream().map(time -> time + ",1\n").collect(Collectors.joining()));
    Path damaged = kept("outbox", Instant.EPOCH, ".json");
    Files.createDirectories(damaged.getParent());
    Files.writeString(damaged, "{");
    startBroker();
    startAgent();
    await()
        .atMost(PATIENCE)
        .untilAsserted(() -> assertThat(timesHeard().stream().distinct()).isEqualTo(hours));
    assertThat(kept("quarantine", Instant.EPOCH, ".json")).hasContent("{");
  }

  @Test
  void twoAgentsCannotShareAFolder() throws IOException {
    startAgent();
    assertThatThrownBy(this::startAgent)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("in use by another edge agent");
  }
}
