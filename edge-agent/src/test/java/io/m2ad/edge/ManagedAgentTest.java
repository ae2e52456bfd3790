package io.m2ad.edge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.m2ad.broker.Ports;
import io.m2ad.core.access.BrokerLogin;
import io.m2ad.protocol.AgentInstructions.NextLogin;
import io.m2ad.protocol.AgentReport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An agent that has opted in, against a real broker. */
class ManagedAgentTest {
  private static final String PUMP = "{type: csv, path: logs/pump.csv, asset: pump}";

  @TempDir Path folder;
  private Headquarters server;
  private EdgeAgent agent;

  @BeforeEach
  void startServer() throws IOException {
    server = new Headquarters(folder.resolve("broker"));
    Files.createDirectories(folder.resolve("logs"));
    Files.writeString(folder.resolve("logs/pump.csv"), "time,x\n2026-03-01T10:00:00Z,1\n");
  }

  @AfterEach
  void stop() {
    if (agent != null) {
      agent.close();
    }
    server.close();
  }

  private void start(String more) throws IOException {
    if (agent != null) {
      agent.close();
    }
    server.report = null;
    String yaml =
        """
        site: plant
        source: gateway
        grace: 1s
        silentAfter: 5s
        broker: {url: "tcp://127.0.0.1:%d", username: agent/plant/gateway, password: first}
        inputs: [%s]
        managed:
          hosts: [127.0.0.1]
          folders: [logs]
          patience: 3s
          secrets: {local: {value: secret, to: ["127.0.0.1:%1$d"]}}
        """
            .formatted(server.port, PUMP);
    agent =
        EdgeAgent.start(
            EdgeConfig.read(Files.writeString(folder.resolve("agent.yaml"), yaml + more)),
            Clock.systemUTC());
    server.awaitState(any -> true);
  }

  private void append(int hour, int value) throws IOException {
    Files.writeString(
        folder.resolve("logs/pump.csv"),
        "2026-03-01T%d:00:00Z,%d\n".formatted(hour, value),
        StandardOpenOption.APPEND);
  }

  private String local() {
    return "url: 'tcp://127.0.0.1:%d', username: admin, password: {secret: local}"
        .formatted(server.port);
  }

  private void awaitRunning(int version) {
    server.awaitState(state -> state.running() != null && state.running().version() == version);
  }

  private String refusalOf(int version, String yaml) {
    server.push(version, yaml);
    return server
        .awaitState(state -> state.refused() != null && state.refused().id().version() == version)
        .refused()
        .cause();
  }

  @Test
  void aChangeIsAppliedAndKeptAndAWrongOneChangesNothing() throws IOException {
    start("");
    assertThat(server.awaitState(state -> state.texts() != null).texts().file())
        .contains("logs/pump.csv")
        .doesNotContain("first");
    Files.writeString(
        folder.resolve("logs/fan.csv"), "time,x\n2026-03-01T10:00:00Z,5\n2026-03-01T10:10:00Z,6\n");
    server.push(
        1,
        "assets: {fan: {interval: 10m}}\ninputs: [%s, {type: csv, path: logs/fan.csv, asset: fan}]"
            .formatted(PUMP));
    append(11, 2);
    awaitRunning(1);
    server.awaitValues("fan", 5.0, 6.0);
    server.awaitState(any -> !server.report.inputs().get(1).newest().isEmpty());
    assertThat(server.report.inputs().get(1).newest())
        .extracting(AgentReport.Value::value)
        .containsExactly(6.0);

    assertThat(refusalOf(2, "inputs: [{type: csv, path: agent.yaml, asset: pump}]"))
        .contains("inputs[0].path: ", "managed.folders");
    server.configuration = null;
    start("");
    append(12, 3);
    server.awaitValues("pump", 1.0, 2.0, 3.0);
    assertThat(server.report.gateway().running().version()).isEqualTo(1);
    assertThat(server.report.assets()).containsExactly("fan", "pump");
  }

  @Test
  @Tag("long")
  void aVersionThatDoesNotWorkIsRefusedOrUndone() throws IOException {
    start("");
    String nobody = "url: 'tcp://127.0.0.1:%d'".formatted(Ports.freeOnLoopback());
    assertThat(
            refusalOf(
                1,
                "inputs: [{type: mqtt, name: plc, %s, asset: pump, signals: [{signal: x, topic: x}]}]"
                    .formatted(nobody)))
        .startsWith("inputs[0] (plc): ");
    assertThat(
            refusalOf(
                2,
                "inputs: [{type: csv, path: logs/pump.csv, asset: pump, signals: [{column: y}]}]"))
        .contains("inputs[0]", "\"y\"");
    assertThat(refusalOf(3, "grace: 2s\nrepublish: {%s}".formatted(nobody)))
        .startsWith("republish: ");
    append(11, 2);
    server.awaitValues("pump", 1.0, 2.0);
    assertThat(server.awaitState(state -> state.trying() == null).running()).isNull();
    await().atMost(Headquarters.PATIENCE).until(() -> server.report.problems().isEmpty());
  }

  @Test
  @Tag("long")
  void aLiveInputIsReplacedWithoutLosingAReading() throws Exception {
    start("");
    String live =
        "interval: 1s\ninputs: [{type: mqtt, "
            + local()
            + ", asset: live, time: /t, signals: [{signal: x, topic: x, pointer: /x}%s]}]";
    server.push(1, live.formatted(""));
    awaitRunning(1);
    // Each reading is a row of its own, so one that is missed shows.
    Instant first = Instant.now().minusSeconds(2000);
    int sent = 0;
    for (int after = 0; after < 20; sent++) {
      assertThat(sent).isLessThan(1900);
      if (sent == 20) {
        server.push(2, live.formatted(", {signal: y, topic: y, pointer: /y}"));
      }
      server.link.offer(
          "x",
          "{\"t\": \"%s\", \"x\": %d}".formatted(first.plusSeconds(sent), sent).getBytes(UTF_8),
          false);
      after += server.report.gateway().running().version() == 2 ? 1 : 0;
      Thread.sleep(10);
    }
    List<Double> all = IntStream.range(0, sent).mapToObj(value -> (double) value).toList();
    await()
        .atMost(Headquarters.PATIENCE)
        .untilAsserted(
            () -> assertThat(server.valuesOf("live")).containsExactlyInAnyOrderElementsOf(all));
  }

  @Test
  @Tag("long")
  void aRotatedLoginOutlastsARestartAndTheOldOneServesARestoredServer() throws IOException {
    start("");
    String next = "agent/plant/gateway/2";
    server.login = new NextLogin(next, null);
    String hash = server.awaitState(state -> state.offer() != null).offer().passwordHash();
    server.admit(Map.of("agent/plant/gateway", BrokerLogin.hash("first"), next, hash));
    server.login = new NextLogin(next, hash);
    server.instruct();
    server.awaitState(state -> state.login().equals(next));
    server.login = null;
    server.admit(Map.of(next, hash));
    start("");
    assertThat(server.report.gateway().login()).isEqualTo(next);

    server.admit(Map.of("agent/plant/gateway", BrokerLogin.hash("first")));
    server.awaitState(state -> state.login().equals("agent/plant/gateway"));
  }

  @Test
  void aRestoredServerGetsWhatCameSinceItsBackupBeforeAnyNewerRow() throws IOException {
    start("");
    server.awaitValues("pump", 1.0);
    Long backup =
        await()
            .atMost(Headquarters.PATIENCE)
            .until(() -> server.mark, mark -> mark != null && mark > 0);
    append(11, 2);
    await().atMost(Headquarters.PATIENCE).until(() -> server.mark > backup);
    agent.close();
    append(12, 3);
    server.run = "restored";
    server.mark = backup;
    server.rows.clear();
    start("");
    server.awaitValues("pump", 2.0, 3.0);
    assertThat(server.awaitState(state -> state.resend() != null).resend())
        .extracting("rows", "gapUntil")
        .containsExactly(1L, null);
  }

  @Test
  @Tag("long")
  void aRestartCostsNoCopyAndRowsThatAreNoLongerKeptAreReportedAsAGap() throws IOException {
    start("keepDelivered: 0s");
    server.awaitValues("pump", 1.0);
    await()
        .atMost(Headquarters.PATIENCE)
        .until(
            () ->
                server.mark != null
                    && server.mark > 0
                    && folder.resolve("edge-data/delivered").toFile().list().length == 1);
    server.run = "restarted";
    assertThat(server.awaitState(state -> state.delivered().run().equals("restarted")).resend())
        .isNull();
    server.run = "restored";
    server.mark = null;
    server.awaitState(state -> state.resend() != null);
    assertThat(server.report.problems())
        .singleElement()
        .asString()
        .contains("the server lacks the rows");
    assertThat(server.valuesOf("pump")).containsExactly(1.0);
  }
}
