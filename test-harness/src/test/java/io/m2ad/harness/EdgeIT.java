package io.m2ad.harness;

import static io.m2ad.harness.RunningSystem.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.m2ad.core.series.Interval;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.link.MqttLink;
import io.m2ad.protocol.link.Session;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The agent's own jar, under the whole system. */
class EdgeIT {
  private static final AssetId PUMP = new AssetId("plant", "pump");

  @Test
  void aKilledAgentIsMissedAndLosesNothingThatItHadForSomeSeconds(@TempDir Path folder)
      throws Exception {
    try (RunningSystem system = new RunningSystem(folder);
        MqttLink device =
            MqttLink.open(system.broker(), new Session("device", false, List.of()), any -> {})) {
      system.send("PUT", PUMP, "", "{}");
      Instant open = Interval.HOUR.start(Instant.now()).minus(Duration.ofHours(3));
      String login =
          "url: '%s', username: admin, passwordFile: m2ad-data/admin-token"
              .formatted(system.broker().url());
      Files.writeString(
          folder.resolve("agent.yaml"),
          """
          site: plant
          source: gateway
          silentAfter: 10s
          grace: 1h
          broker: {%s}
          inputs:
            - {type: mqtt, name: local, %s, asset: pump, signals: [{signal: x, topic: p, pointer: /x, time: /t, unit: A}]}
          """
              .formatted(login, login));
      BiConsumer<Integer, Integer> send =
          (minute, value) ->
              assertThat(
                      device.publish(
                          "p",
                          "{\"t\": \"%s\", \"x\": %d}"
                              .formatted(open.plusSeconds(60L * minute), value)
                              .getBytes(UTF_8),
                          false))
                  .succeedsWithin(Launched.PATIENCE);

      try (Launched killed = Launched.edgeJar(folder, "--config", "agent.yaml")) {
        killed.awaitOutputOnError("following local");
        eventually(() -> assertThat(agent(system).at("/inputs/0/state").asText()).isEqualTo("ok"));
        send.accept(-60, 7);
        List.of(1, 2, 3).forEach(value -> send.accept(value, value));
        send.accept(61, 0);
        // A row is sent after a save, so the readings that came before its end are on disk.
        eventually(() -> assertThat(values(system)).containsExactly(7.0));
        assertThat(agent(system).at("/units/pump/x").asText()).isEqualTo("A");
      }
      eventually(
          () ->
              assertThat(system.heard(PUMP, Channel.ALERTS, Alert.class))
                  .singleElement()
                  .satisfies(
                      alert -> {
                        assertThat(alert.problem().type()).isEqualTo("silent-agent");
                        assertThat(alert.problem().detail()).contains("gateway");
                      }));
      assertThat(agent(system).get("state").asText()).isEqualTo("silent");

      try (Launched again = Launched.edgeJar(folder, "--config", "agent.yaml")) {
        eventually(() -> assertThat(agent(system).findValuesAsText("state")).containsOnly("ok"));
        List.of(4, 5).forEach(value -> send.accept(value, value));
        send.accept(62, 0);
        send.accept(-59, 8);
        send.accept(121, 0);
        eventually(() -> assertThat(values(system)).containsExactly(7.0, 3.0));
        eventually(
            () ->
                assertThat(agent(system).toString())
                    .contains("\"late\":1", "\"backlog\":{\"rows\":0"));
        eventually(
            () ->
                assertThat(system.heard(PUMP, Channel.ALERTS, Alert.class))
                    .extracting(Alert::state)
                    .containsExactly(Alert.FIRING, Alert.RESOLVED));
        again.stopCleanly();
      }
    }
  }

  private static JsonNode agent(RunningSystem system) throws Exception {
    return system.getOfSite(PUMP.site(), "/agents").at("/items/0");
  }

  private static List<Double> values(RunningSystem system) throws Exception {
    return system.list(PUMP, "/history").stream()
        .map(row -> row.at("/values/x").asDouble())
        .toList();
  }
}
