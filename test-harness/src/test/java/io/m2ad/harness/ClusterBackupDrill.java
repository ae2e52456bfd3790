package io.m2ad.harness;

import static io.m2ad.harness.FixtureSet.PUMP;
import static io.m2ad.harness.RunningSystem.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.m2ad.benchmark.Api;
import io.m2ad.broker.Ports;
import io.m2ad.cluster.Brokers;
import io.m2ad.cluster.ControlPlane;
import io.m2ad.cluster.FlinkCluster;
import io.m2ad.cluster.Postgres;
import io.m2ad.cluster.Webhook;
import io.m2ad.core.series.Row;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.RowsMessage;
import io.m2ad.protocol.link.Broker;
import io.m2ad.protocol.link.MqttLink;
import io.m2ad.protocol.link.Session;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * A cluster's backup and restore, step by step as docs/reference/backup.md has them. It runs only
 * when it is named.
 */
class ClusterBackupDrill {
  private static final String TOKEN = "a-token-for-this-test";
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int SAVED = BackupIT.ROUND + 50;
  private static final int DUMPED = BackupIT.ROUND + 80;

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  /** Mosquitto, PostgreSQL and Flink, all new. */
  private static final class Site implements AutoCloseable {
    final Path folder;
    final int mqttPort = Ports.freeOnLoopback();
    final Broker broker = new Broker("tcp://127.0.0.1:" + mqttPort, "m2ad", TOKEN);
    final Deque<Runnable> stops = new ArrayDeque<>();
    final Postgres postgres;
    final FlinkCluster flink;
    final ControlPlane plane;
    final MqttLink link;

    Site(Path folder) throws IOException, InterruptedException {
      this.folder = Files.createDirectories(folder);
      stops.push(Brokers.mosquitto(folder, folder, mqttPort, TOKEN).start()::close);
      postgres = Postgres.temporary(folder);
      stops.push(postgres::close);
      flink = new FlinkCluster(folder.resolve("flink"), folder.resolve("checkpoints"));
      stops.push(flink::close);
      flink.start();
      plane = new ControlPlane("control-plane", folder, folder, broker, postgres.environment());
      stops.push(plane::close);
      link = MqttLink.open(broker, new Session("test", false, List.of()), delivery -> {});
      stops.push(link::close);
    }

    /** The control plane, the job and the replay. Gives the job's id. */
    String start(String savepoint) throws IOException, InterruptedException {
      plane.service().start();
      eventually(this::caughtUp);
      String job =
          flink.run(
              List.of("-p", "2", "-s", savepoint),
              List.of(
                  "--broker",
                  broker.url(),
                  "--username",
                  "m2ad",
                  "--password-file",
                  Files.writeString(folder.resolve("password"), TOKEN).toString()));
      Map<String, String> environment = new HashMap<>(postgres.environment());
      environment.putAll(
          Map.of(
              "M2AD_MQTT_URL",
              broker.url(),
              "M2AD_MQTT_USERNAME",
              "m2ad",
              "M2AD_MQTT_PASSWORD",
              TOKEN));
      assertThat(FixtureSet.run(folder, environment, "replay")).contains("1 asset");
      return job;
    }

    void caughtUp() throws IOException {
      tool(
          "mosquitto_rr",
          "-h",
          "127.0.0.1",
          "-p",
          "" + mqttPort,
          "-u",
          "m2ad",
          "-P",
          TOKEN,
          "-q",
          "1",
          "-W",
          "5",
          "-t",
          "m2ad/v1/backup/mark/rows",
          "-e",
          "m2ad/v1/backup/mark/receipt",
          "-m",
          "{\"source\": \"backup\", \"rows\": []}");
    }

    String database() {
      return postgres
          .environment()
          .get("M2AD_DATABASE_URL")
          .replace("jdbc:postgresql://", "postgresql://m2ad@");
    }

    void tool(String... command) throws IOException {
      try (Launched tool = new Launched(folder, Map.of(), List.of(command))) {
        tool.awaitSuccess();
      }
    }

    /** As {@code flink savepoint}, which leaves the job running. */
    String savepoint(String job, Path target) throws IOException, InterruptedException {
      String port =
          Files.readString(folder.resolve("flink/config.yaml"))
              .replaceFirst("(?s).*\nrest: .*?port: (\\d+).*", "$1");
      String path = "/jobs/" + job + "/savepoints";
      String answer =
          Api.HTTP
              .send(
                  HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                      .POST(
                          HttpRequest.BodyPublishers.ofString(
                              "{\"target-directory\": \"%s\"}".formatted(target.toUri())))
                      .build(),
                  HttpResponse.BodyHandlers.ofString())
              .body();
      String operation = path + "/" + JSON.readTree(answer).get("request-id").asText();
      eventually(
          () -> assertThat(flink.rest(operation).at("/status/id").asText()).isEqualTo("COMPLETED"));
      return flink.rest(operation).at("/operation/location").asText();
    }

    JsonNode list(String rest) throws IOException, InterruptedException {
      return plane.get(ControlPlane.pathOf(PUMP) + "/" + rest + "?limit=1000").get("items");
    }

    /** Returns when they are scored, and these alerts are delivered. */
    void play(List<Row> rows, int from, int to, int alerts) {
      List<RowsMessage.Values> values =
          rows.subList(from, to).stream()
              .map(row -> new RowsMessage.Values(row.time(), row.numbers(), row.texts()))
              .toList();
      link.offer(
          Channel.ROWS.topic(PUMP),
          RowsMessage.of(FixtureSet.SOURCE, null, values).encode(),
          false);
      eventually(
          () -> {
            assertThat(list("scores")).hasSize(to);
            assertThat(list("alerts")).hasSize(alerts);
            assertThat(plane.get("/receivers/hook").get("waiting").asInt()).isZero();
          });
    }

    @Override
    public void close() {
      stops.forEach(Runnable::run);
    }
  }

  @Test
  void aSavepointThenADumpAndAReplayGiveTheSameScoresOnAnotherCluster() throws Exception {
    List<Row> rows = BackupIT.threeFaults(FixtureSet.first());
    String dump = folder.resolve("m2ad.dump").toString();
    try (Webhook webhook = new Webhook()) {
      String savepoint;
      JsonNode scores;
      JsonNode alerts;
      List<String> afterTheDump;
      try (Site site = new Site(folder.resolve("first"))) {
        // It begins as one machine's backup, taken to the cluster.
        FixtureSet.restore(FixtureSet.first().backup(), site.folder);
        FixtureSet.run(site.folder, site.postgres.environment(), "move");
        String job = site.start(site.folder.resolve("m2ad-data/job/savepoint").toUri().toString());
        site.plane.send(
            "PUT",
            "/receivers/hook",
            "{\"type\": \"webhook\", \"url\": \"%s\"}".formatted(webhook.url()));
        site.play(rows, site.list("history").size() - 336, SAVED, 1);

        savepoint = site.savepoint(job, folder.resolve("savepoints"));
        // An alert fires between the two, and the restored job raises it again.
        site.play(rows, SAVED, DUMPED, 2);
        site.caughtUp();
        site.tool("pg_dump", "--format=custom", "--file=" + dump, site.database());
        int delivered = webhook.received().size();

        site.play(rows, DUMPED, rows.size(), 3);
        scores = site.list("scores");
        alerts = site.list("alerts");
        afterTheDump =
            BackupIT.changes(webhook.received().subList(delivered, webhook.received().size()));
        assertThat(afterTheDump).hasSize(2);
      }
      assertThat(scores.findValuesAsText("backTested")).containsOnly("false");
      int before = webhook.received().size();
      try (Site site = new Site(folder.resolve("second"))) {
        site.tool(
            "pg_restore",
            "--no-owner",
            "--single-transaction",
            "--dbname=" + site.database(),
            dump);
        site.start(savepoint);
        site.play(rows, DUMPED, rows.size(), 3);
        assertThat(site.list("scores")).isEqualTo(scores);
        eventually(() -> assertThat(site.list("alerts")).isEqualTo(alerts));
        assertThat(BackupIT.changes(webhook.received().subList(before, webhook.received().size())))
            .isEqualTo(afterTheDump);
      }
    }
  }
}
