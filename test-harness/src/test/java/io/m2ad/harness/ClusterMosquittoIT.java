package io.m2ad.harness;

import static io.m2ad.harness.RunningSystem.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.m2ad.benchmark.Api;
import io.m2ad.broker.Ports;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.ModelFile;
import io.m2ad.core.model.ScoringRules;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.table.Limits;
import io.m2ad.core.table.ReadOptions;
import io.m2ad.core.table.TableReader;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.RowsMessage;
import io.m2ad.protocol.link.Broker;
import io.m2ad.protocol.link.Delivery;
import io.m2ad.protocol.link.MqttLink;
import io.m2ad.protocol.link.Session;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * The system as a company would run it: a Flink cluster, PostgreSQL, Mosquitto with the settings in
 * {@code deploy}, and two control planes.
 */
class ClusterMosquittoIT {
  private static final String TOKEN = "a-token-for-this-test";
  private static final List<AssetId> PUMPS =
      List.of(new AssetId("north", "pump"), new AssetId("south", "pump"));
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  private final int mqttPort = Ports.freeOnLoopback();
  private final Broker broker = new Broker("tcp://127.0.0.1:" + mqttPort, "m2ad", TOKEN);
  private final List<Row> rows =
      new TableReader(ReadOptions.DEFAULT, Limits.OF_A_FILE)
          .read(Launched.ROOT.resolve("examples/pump-later.csv"))
          .series(Interval.HOUR)
          .rows();
  private final Deque<AutoCloseable> started = new ArrayDeque<>();
  private MqttLink link;
  private int published;

  private record ControlPlane(Launched process, Api api) {
    JsonNode call(String method, String path, String json)
        throws IOException, InterruptedException {
      try {
        return JSON.readTree(
            api.call(
                method,
                "/api/v1" + path,
                json.startsWith("time") ? "text/csv" : "application/json",
                json.replace('\'', '"')));
      } catch (IllegalStateException refused) {
        throw new AssertionError(refused.getMessage(), refused);
      }
    }
  }

  @AfterEach
  void stop() throws Exception {
    while (!started.isEmpty()) {
      started.pop().close();
    }
  }

  private <T extends AutoCloseable> T started(T part) {
    started.push(part);
    return part;
  }

  @Test
  void noScoreIsChangedAndNothingIsDoneTwiceThroughARescalingAndKills() throws Exception {
    Launched.writeMosquittoSettings(folder, mqttPort, Ports.freeOnLoopback(), TOKEN);
    started(Launched.mosquitto(folder));
    Postgres postgres = started(new Postgres(folder));
    FlinkCluster flink = started(new FlinkCluster(folder.resolve("flink")));
    Webhook webhook = started(new Webhook());
    ControlPlane leader = controlPlane("first", postgres);
    leader.process.awaitOutput("This control plane leads");
    ControlPlane follower = controlPlane("second", postgres);
    link = started(MqttLink.open(broker, new Session("test", false, List.of()), delivery -> {}));
    List<String> arguments =
        List.of(
            "--broker",
            broker.url(),
            "--username",
            "m2ad",
            "--password-file",
            Files.writeString(folder.resolve("password"), TOKEN).toString(),
            "--sites",
            "north,south");
    String job = flink.run(List.of("-p", "1"), arguments);

    follower.call(
        "PUT", "/receivers/hook", "{'type': 'webhook', 'url': '%s'}".formatted(webhook.url()));
    trainOnBoth(leader, follower);
    publishTo(20);
    awaitScores(follower);

    String savepoint = flink.stop(job);
    publishTo(35);
    job = flink.run(List.of("-p", "2", "-s", savepoint), arguments);
    awaitScores(leader);
    assertThat(flink.rest("/jobs/" + job).get("vertices").findValuesAsText("parallelism"))
        .containsOnly("2");

    publishTo(45);
    flink.killTaskManager();
    flink.addTaskManager();
    leader.process.close();
    publishTo(65);
    awaitScores(follower);
    eventually(
        () ->
            assertThat(
                    follower
                        .call("GET", "/receivers/hook/deliveries", "")
                        .findValuesAsText("state"))
                .containsExactly("delivered", "delivered"));

    publishTo(80);
    postgres.crashAndRestart();
    publishTo(rows.size());
    awaitScores(follower);
    for (AssetId pump : PUMPS) {
      assertSameAsOffline(follower, pump);
    }
    assertThat(webhook.received())
        .hasSize(2)
        .allMatch(event -> event.contains("io.m2ad.alert.firing"));
    assertThat(Stream.of(leader, follower).map(ClusterMosquittoIT::trainedBy))
        .as("each has trained one")
        .containsExactly(1L, 1L);
  }

  private static long trainedBy(ControlPlane plane) {
    try {
      return plane.process.out().lines().filter(line -> line.contains("Trained ")).count();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String pathOf(AssetId asset) {
    return "/sites/" + asset.site() + "/assets/" + asset.asset();
  }

  private ControlPlane controlPlane(String name, Postgres postgres) throws IOException {
    int port = Ports.freeOnLoopback();
    ControlPlane plane =
        new ControlPlane(
            started(
                Launched.controlPlane(
                    Files.createDirectories(folder.resolve(name)),
                    port,
                    broker,
                    TOKEN,
                    postgres.environment())),
            new Api("http://127.0.0.1:" + port, TOKEN));
    plane.process.awaitOutput("Listening on");
    await()
        .atMost(Launched.PATIENCE)
        .ignoreExceptions()
        .until(() -> plane.api.call("GET", "/q/health/ready", "text/plain", "").length > 0);
    return plane;
  }

  /** Two trainings are queued at once, and a control plane runs one at a time. */
  private void trainOnBoth(ControlPlane leader, ControlPlane follower)
      throws IOException, InterruptedException {
    for (AssetId pump : PUMPS) {
      follower.call("PUT", pathOf(pump), "{'silentAfter': '0s'}");
      leader.call(
          "POST",
          pathOf(pump) + "/history",
          Files.readString(Launched.ROOT.resolve("examples/pump-normal.csv")));
    }
    for (AssetId pump : PUMPS) {
      follower.call(
          "POST", pathOf(pump) + "/trainings", "{'seed': %d}".formatted(PUMPS.indexOf(pump)));
    }
    eventually(
        () ->
            assertThat(follower.call("GET", "/assets", "").findValuesAsText("state"))
                .containsExactly("monitoring", "monitoring"));

    List<Delivery> configs = new CopyOnWriteArrayList<>();
    started(
        MqttLink.open(
            broker,
            new Session("configs", false, List.of(Channel.CONFIG.topic(PUMPS.get(0)))),
            configs::add));
    follower.call("PATCH", pathOf(PUMPS.get(0)), "{'resolveAfter': 23}");
    eventually(
        () ->
            assertThat(configs)
                .as("the leader pushes what the other has changed")
                .anyMatch(
                    config -> new String(config.payload(), UTF_8).contains("\"resolveAfter\":23")));
  }

  private void publishTo(int end) {
    for (; published < end; published++) {
      Row row = rows.get(published);
      byte[] message =
          RowsMessage.of(
                  "test",
                  null,
                  List.of(new RowsMessage.Values(row.time(), row.numbers(), row.texts())))
              .encode();
      PUMPS.forEach(
          pump ->
              assertThat(link.publish(Channel.ROWS.topic(pump), message, false))
                  .succeedsWithin(Launched.PATIENCE));
    }
  }

  private void awaitScores(ControlPlane plane) {
    for (AssetId pump : PUMPS) {
      eventually(
          () ->
              assertThat(plane.call("GET", pathOf(pump) + "/scores", "").get("items"))
                  .hasSize(published));
    }
  }

  private void assertSameAsOffline(ControlPlane plane, AssetId pump)
      throws IOException, InterruptedException {
    Model model =
        ModelFile.decode(
            plane.api.call("GET", "/api/v1" + pathOf(pump) + "/models/1/file", "text/plain", ""));
    List<Double> expected = new ArrayList<>();
    model.score(
        new Series(Interval.HOUR, rows),
        ScoringRules.of(model.manifest().definition()),
        score -> expected.add(score.score()));
    JsonNode scores = plane.call("GET", pathOf(pump) + "/scores", "");
    assertThat(scores.findValues("score")).extracting(JsonNode::asDouble).isEqualTo(expected);
    assertThat(scores.findValuesAsText("backTested")).containsOnly("false");
    assertThat(plane.call("GET", pathOf(pump), "").get("rows").asInt())
        .isEqualTo(336 + rows.size());
    assertThat(plane.call("GET", pathOf(pump) + "/models", "").get("items")).hasSize(1);
  }
}
