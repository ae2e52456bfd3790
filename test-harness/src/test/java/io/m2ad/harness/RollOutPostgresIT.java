package io.m2ad.harness;

import static io.m2ad.harness.RunningSystem.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.broker.Ports;
import io.m2ad.cli.plant.Plant;
import io.m2ad.cluster.Brokers;
import io.m2ad.cluster.Postgres;
import io.m2ad.cluster.Service;
import io.m2ad.core.series.Row;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.Condition;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.ScoredRow;
import io.m2ad.protocol.link.Broker;
import io.m2ad.protocol.link.MqttLink;
import io.m2ad.protocol.link.Session;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From a historian's table to a screen on the plant's own broker, while things change. */
class RollOutPostgresIT {
  private static final AssetId OLD = new AssetId("plant", "conveyor");
  private static final AssetId NEW = new AssetId("plant", "line-2-conveyor");
  private static final String AGENT = "/sites/plant/agents/gateway";
  private static final String SECRET = "plant-secret";
  private static final int HISTORY = 400;

  /** Rows that come before a change, and as many after it, with no wait between them. */
  private static final int AROUND = 8;

  @TempDir Path folder;
  private final int scadaPort = Ports.freeOnLoopback();
  private final List<Row> rows = endingLately(RecoveryIT.wornConveyor());
  private int databasePort;
  private int inserted;

  @Test
  void eachRowIsStoredAndScoredOnceWhileAllAroundItChanges() throws Exception {
    try (Service unused = Brokers.mosquitto(folder, folder, scadaPort, SECRET).start();
        Postgres postgres = Postgres.temporary(folder);
        RunningSystem system = new RunningSystem(folder)) {
      databasePort = postgres.port();
      try (Connection historian = connect();
          Statement statement = historian.createStatement()) {
        statement.execute("CREATE TABLE readings (time timestamptz, tag text, value float8)");
      }
      insert(HISTORY);
      define(system);
      try (Launched agent = enrol(system)) {
        eventually(() -> assertThat(agent(system).at("/gateway/managed").asBoolean()).isTrue());
        awaitRunning(system, push(system, "200ms"));
        eventually(() -> assertThat(system.get(OLD, "").get("rows").asInt()).isEqualTo(HISTORY));
        system.send("POST", OLD, "/trainings", "{}");
        system.awaitState(OLD, "monitoring");

        awaitRunning(system, amidRows(() -> push(system, "300ms")));
        String login =
            amidRows(() -> system.api("POST", AGENT + "/rotation", "{'overlap': '5m'}"))
                .get("username")
                .asText();
        eventually(() -> assertThat(agent(system).at("/gateway/login").asText()).isEqualTo(login));

        insert(rows.size() - inserted - 3 * AROUND);
        awaitScored(system, OLD);
        eventually(() -> assertThat(firing(system, OLD)).hasSize(1));
        String alert = firing(system, OLD).get(0);
        amidRows(() -> system.send("POST", OLD, "/move", "{'asset': '%s'}".formatted(NEW.asset())));
        awaitScored(system, NEW);
        system.call(
            "POST", NEW, "/rows", "text/csv", RecoveryIT.csv(rows.subList(inserted, rows.size())));
        inserted = rows.size();
        awaitScored(system, NEW);

        assertOnceEach(system);
        assertThat(firing(system, NEW)).containsExactly(alert);
        assertThatALateScreenKnows(alert);
        assertThat(agent.process().isAlive()).isTrue();
      }
    }
  }

  private static List<Row> endingLately(List<Row> rows) {
    Duration shift =
        Duration.ofHours(
            Duration.between(rows.get(rows.size() - 1).time(), Instant.now()).toHours() - 2);
    return rows.stream().map(row -> Row.of(row.time().plus(shift), row.numbers())).toList();
  }

  private String url() {
    return "jdbc:postgresql://127.0.0.1:%d/postgres".formatted(databasePort);
  }

  private Connection connect() throws SQLException {
    return DriverManager.getConnection(url(), "m2ad", "");
  }

  private void insert(int count) throws SQLException {
    try (Connection historian = connect();
        PreparedStatement insert =
            historian.prepareStatement("INSERT INTO readings VALUES (?, ?, ?)")) {
      historian.setAutoCommit(false);
      for (Row row : rows.subList(inserted, inserted + count)) {
        for (Map.Entry<String, Double> reading : row.numbers().entrySet()) {
          insert.setObject(1, row.time().atOffset(ZoneOffset.UTC));
          insert.setString(2, reading.getKey());
          insert.setDouble(3, reading.getValue());
          insert.addBatch();
        }
      }
      insert.executeBatch();
      historian.commit();
    }
    inserted += count;
  }

  private <T> T amidRows(Callable<T> change) throws Exception {
    insert(AROUND);
    T result = change.call();
    insert(AROUND);
    return result;
  }

  private static void define(RunningSystem system) throws Exception {
    ObjectNode definition = Plant.definition().toJson();
    definition.withObjectProperty("retraining").put("policy", "off");
    system.call("PUT", OLD, "", "application/json", definition.toString());
  }

  private Launched enrol(RunningSystem system) throws Exception {
    JsonNode login = system.api("POST", "/sites/plant/agents", "{'source': 'gateway'}");
    Files.writeString(
        folder.resolve("agent.yaml"),
        """
        site: plant
        source: gateway
        broker: {url: '%s', username: '%s', password: '%s'}
        grace: 2s
        silentAfter: 30s
        managed:
          hosts: [127.0.0.1]
          drivers: ['%s']
          secrets:
            plant: {value: %s, to: ['postgresql://127.0.0.1:%d', 'tcp://127.0.0.1:%d']}
        """
            .formatted(
                system.broker().url(),
                login.get("username").asText(),
                login.get("password").asText(),
                HistorianPostgresIT.driver(),
                SECRET,
                databasePort,
                scadaPort));
    return Launched.edgeJar(folder, "--config", "agent.yaml");
  }

  /** Gives the version. */
  private int push(RunningSystem system, String every) throws Exception {
    String yaml =
        """
        inputs:
          - type: sql
            name: historian
            url: %s
            driver: %s
            username: m2ad
            password: {secret: plant}
            asset: %s
            from: 60d
            lookBack: 60d
            every: %s
            query: SELECT * FROM readings WHERE time >= :from AND time < :to
        republish:
          url: tcp://127.0.0.1:%d
          username: m2ad
          password: {secret: plant}
        """
            .formatted(url(), HistorianPostgresIT.driver(), OLD.asset(), every, scadaPort);
    return system
        .api(
            "POST",
            AGENT + "/configurations",
            JsonNodeFactory.instance.objectNode().put("yaml", yaml).toString())
        .get("version")
        .asInt();
  }

  private static JsonNode agent(RunningSystem system) throws Exception {
    return system.api("GET", AGENT, "");
  }

  private static void awaitRunning(RunningSystem system, int version) throws Exception {
    Callable<JsonNode> pushed = () -> system.api("GET", AGENT + "/configurations/" + version, "");
    eventually(() -> assertThat(pushed.call().get("state").asText()).isIn("running", "refused"));
    assertThat(pushed.call().get("state").asText()).as("%s", pushed.call()).isEqualTo("running");
  }

  private void awaitScored(RunningSystem system, AssetId asset) {
    eventually(
        () ->
            assertThat(system.get(asset, "").get("lastScored").asText())
                .isEqualTo(rows.get(inserted - 1).time().toString()));
  }

  private static List<String> firing(RunningSystem system, AssetId asset) throws Exception {
    return system.list(asset, "/alerts").stream()
        .filter(alert -> alert.get("kind").asText().equals("anomaly"))
        .filter(alert -> alert.get("state").asText().equals("firing"))
        .map(alert -> alert.get("id").asText())
        .toList();
  }

  private void assertOnceEach(RunningSystem system) throws Exception {
    List<Instant> times = rows.stream().map(Row::time).toList();
    List<JsonNode> stored = system.list(NEW, "/history");
    assertThat(stored).map(row -> Instant.parse(row.get("time").asText())).isEqualTo(times);
    assertThat(stored)
        .map(row -> row.get("values").size())
        .isEqualTo(rows.stream().map(row -> row.numbers().size()).toList());
    List<Instant> live = times.subList(HISTORY, times.size());
    assertThat(system.list(NEW, "/scores"))
        .map(row -> Instant.parse(row.get("time").asText()))
        .filteredOn(time -> !time.isBefore(live.get(0)))
        .isEqualTo(live);
    assertThat(
            Stream.concat(
                system.heard(OLD, Channel.SCORES, ScoredRow.class).stream(),
                system.heard(NEW, Channel.SCORES, ScoredRow.class).stream()))
        .as("by the job")
        .map(ScoredRow::time)
        .containsExactlyInAnyOrderElementsOf(live);
  }

  private void assertThatALateScreenKnows(String alert) {
    Map<String, String> shown = new ConcurrentHashMap<>();
    try (MqttLink unused =
        MqttLink.open(
            new Broker("tcp://127.0.0.1:" + scadaPort, "m2ad", SECRET),
            new Session("screen", false, List.of("m2ad/plant/#")),
            delivery -> {
              shown.put(delivery.topic(), new String(delivery.payload(), UTF_8));
              delivery.acknowledgement().run();
            })) {
      String topic = "m2ad/plant/" + NEW.asset();
      eventually(
          () -> {
            assertThat(shown)
                .containsEntry("m2ad/plant/_status", "online")
                .containsEntry(topic + "/alerting", "true")
                .containsKey(topic + "/condition");
            assertThat(shown.getOrDefault("m2ad/plant/conveyor/condition", "")).isEmpty();
            Condition condition =
                Json.decode(shown.get(topic + "/condition").getBytes(UTF_8), Condition.class);
            assertThat(condition.judged()).isTrue();
            assertThat(condition.alert().id()).isEqualTo(alert);
          });
    }
  }
}
