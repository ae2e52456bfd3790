package io.m2ad.harness;

import static io.m2ad.harness.RunningSystem.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.m2ad.benchmark.Api;
import io.m2ad.broker.Ports;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.Json;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** With Debian's prometheus-alertmanager, which is down when the alert fires and loses it later. */
class AlertmanagerIT {
  private static final AssetId PUMP = new AssetId("plant", "pump");

  @TempDir Path folder;
  private final int port = Ports.freeOnLoopback();

  @Test
  void anAlertOutlastsRestartsOfBothAndEndsWhenItResolves() throws Exception {
    Files.writeString(
        folder.resolve("alertmanager.yml"), "{route: {receiver: none}, receivers: [{name: none}]}");
    try (RunningSystem system =
        new RunningSystem(folder, Map.of("M2AD_NOTIFICATIONS_RESEND_EVERY", "PT2S"))) {
      system.api(
          "PUT",
          "/receivers/prometheus",
          "{'type': 'alertmanager', 'url': 'http://127.0.0.1:%d'}".formatted(port));
      system.send("PUT", PUMP, "", "{}");
      Instant start = Instant.now().truncatedTo(ChronoUnit.HOURS);
      Alert alert =
          new Alert(
              Alert.idOf(PUMP, start),
              PUMP.site(),
              PUMP.asset(),
              Alert.ANOMALY,
              Alert.FIRING,
              null,
              start,
              null,
              start,
              20,
              10,
              0.0001,
              1,
              List.of(new Alert.Sensor("bearing", "default", 1, 3, 2)),
              null);
      system.publish(Channel.ALERTS.topic(PUMP), Json.encode(alert));
      eventually(
          () ->
              assertThat(system.api("GET", "/receivers/prometheus", "").get("error").asText())
                  .isEqualTo("no connection could be made"));
      system.kill(RunningSystem.CONTROL_PLANE);

      try (Launched unused = alertmanager()) {
        eventually(
            () ->
                assertThat(
                        system
                            .api("GET", "/receivers/prometheus/deliveries", "")
                            .findValuesAsText("state"))
                    .containsExactly("delivered"));
        JsonNode active = active().get(0);
        assertThat(
                Stream.of(
                        "/labels/alertname",
                        "/labels/asset",
                        "/annotations/summary",
                        "/generatorURL")
                    .map(field -> active.at(field).asText()))
            .containsExactly(
                "M2adAnomaly",
                "pump",
                "plant/pump: anomaly, medium priority. bearing is 1 above expected (3 against 2).",
                system.url() + "/sites/plant/assets/pump/alerts/" + alert.id());
      }
      try (Launched unused = alertmanager()) {
        eventually(
            () -> assertThat(active().findValuesAsText("alert_id")).containsExactly(alert.id()));
        system.publish(Channel.ALERTS.topic(PUMP), Json.encode(alert.resolvedAt(start)));
        eventually(() -> assertThat(active()).isEmpty());
        assertThat(
                system.api("POST", "/receivers/prometheus/test", "").get("delivered").asBoolean())
            .isTrue();
        assertThat(active().findValuesAsText("alertname")).containsExactly("M2adTest");
      }
    }
  }

  private Launched alertmanager() throws IOException {
    return new Launched(
        folder,
        Map.of(),
        List.of(
            "prometheus-alertmanager",
            "--config.file=alertmanager.yml",
            "--storage.path=alertmanager",
            "--web.listen-address=127.0.0.1:" + port,
            "--cluster.listen-address="));
  }

  private JsonNode active() throws IOException, InterruptedException {
    return new ObjectMapper()
        .readTree(
            Api.HTTP
                .send(
                    HttpRequest.newBuilder(
                            URI.create("http://127.0.0.1:" + port + "/api/v2/alerts"))
                        .build(),
                    HttpResponse.BodyHandlers.ofString())
                .body());
  }
}
