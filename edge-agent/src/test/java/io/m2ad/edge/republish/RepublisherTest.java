package io.m2ad.edge.republish;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.m2ad.core.settings.Fields;
import io.m2ad.edge.input.LocalBroker;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.Condition;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.link.Delivery;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.awaitility.core.ThrowingRunnable;
import org.eclipse.tahu.message.SparkplugBPayloadDecoder;
import org.eclipse.tahu.message.model.SparkplugBPayload;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RepublisherTest {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  @TempDir Path folder;
  private final ConditionBoard board = new ConditionBoard();
  private Republisher republisher;
  private long now;

  private void open(LocalBroker broker, String more) {
    Fields fields = Fields.parse(new YAMLMapper(), (broker.login() + more).getBytes(UTF_8));
    republisher =
        new Republisher(
            RepublishSettings.from(fields, folder, "plant", "gateway"),
            "agent",
            folder,
            Clock.systemUTC());
  }

  private void hear(String asset, boolean alerting) {
    Condition.OpenAlert alert =
        alerting
            ? new Condition.OpenAlert(
                "a", "anomaly", Instant.EPOCH, "flow", "Flow is low.", false, "url")
            : null;
    Condition condition =
        new Condition(
            "plant",
            asset,
            alerting,
            true,
            "monitoring",
            null,
            alerting ? 20 : 90,
            alerting ? "high" : null,
            alert,
            null);
    board.hear(
        new Delivery(
            Channel.CONDITION.topic(new AssetId("plant", asset)),
            Json.encode(condition),
            false,
            () -> {}),
        now);
  }

  private void publishUntil(ThrowingRunnable check) {
    await()
        .pollInSameThread()
        .atMost(PATIENCE)
        .untilAsserted(
            () -> {
              republisher.publish(board, now += 200);
              check.run();
            });
  }

  private static Map<String, String> shown(LocalBroker broker) {
    Map<String, String> shown = new HashMap<>();
    broker.heard.forEach(
        each ->
            shown.put(each.topic().replace("m2ad/plant/", ""), new String(each.payload(), UTF_8)));
    return shown;
  }

  @Test
  void plainTopicsFollowTheConditionsAndSayWhenTheyAreStale() throws IOException {
    try (LocalBroker broker = new LocalBroker(folder.resolve("broker"), "m2ad/#")) {
      open(broker, "");
      board.look(1, true, now);
      hear("pump", true);
      hear("fan", false);
      publishUntil(
          () ->
              assertThat(shown(broker))
                  .containsAllEntriesOf(
                      Map.of(
                          "_status",
                          "online",
                          "pump/alerting",
                          "true",
                          "pump/sensor",
                          "flow",
                          "fan/health",
                          "90",
                          "fan/priority",
                          "none")));
      board.look(1, false, now);
      publishUntil(() -> assertThat(shown(broker)).containsEntry("_status", "no-link"));
      republisher.close();
      await().atMost(PATIENCE).until(() -> shown(broker).get("_status").equals("offline"));

      // The fan has left while the agent was away.
      board.look(2, true, now);
      hear("pump", false);
      board.look(2, true, now += 5000);
      open(broker, "mqttVersion: 3.1.1");
      publishUntil(
          () ->
              assertThat(shown(broker))
                  .containsAllEntriesOf(
                      Map.of(
                          "_status",
                          "online",
                          "pump/alerting",
                          "false",
                          "fan/condition",
                          "",
                          "fan/alerting",
                          "")));
      republisher.close();
    }
  }

  @Test
  void sparkplugHasBirthsChangesDeathsAndRebirthInOneSequence() throws Exception {
    try (LocalBroker broker = new LocalBroker(folder.resolve("broker"), "spBv1.0/#")) {
      open(broker, "format: sparkplug");
      board.look(1, true, now);
      hear("pump", false);
      publishUntil(() -> assertThat(broker.heard).hasSize(2));
      hear("pump", true);
      publishUntil(() -> assertThat(broker.heard).hasSize(3));
      board.look(1, false, now);
      publishUntil(() -> assertThat(broker.heard).hasSize(5));
      broker.publish(
          "spBv1.0/m2ad-plant/NCMD/gateway",
          Payload.newBuilder()
              .addMetrics(
                  Payload.Metric.newBuilder()
                      .setName("Node Control/Rebirth")
                      .setDatatype(11)
                      .setBooleanValue(true))
              .build()
              .toByteArray(),
          false);
      publishUntil(() -> assertThat(broker.heard).hasSize(7));
      republisher.close();
      await().atMost(PATIENCE).until(() -> broker.heard.size() >= 8);

      List<String> lines = new ArrayList<>();
      // A broker that sees the socket close first sends the will too: the same death once more.
      for (Delivery each : List.copyOf(broker.heard).subList(0, 8)) {
        if (!each.topic().contains("NCMD")) {
          // Eclipse Tahu's own decoder reads them, as a host application would.
          SparkplugBPayload payload =
              new SparkplugBPayloadDecoder().buildFromByteArray(each.payload(), null);
          lines.add(
              "%s %s %s"
                  .formatted(
                      each.topic().replace("spBv1.0/m2ad-plant/", ""),
                      payload.getSeq(),
                      payload.getMetrics().stream()
                          .map(metric -> metric.getName() + "=" + metric.getValue())
                          .toList()));
        }
      }
      assertThat(lines)
          .containsExactly(
              "NBIRTH/gateway 0 [bdSeq=0, Node Control/Rebirth=false, Connected to m2ad=true]",
              "DBIRTH/gateway/pump 1 [alerting=false, judged=true, state=monitoring, health=90,"
                  + " priority=null, sensor=null, alert=null, acknowledged=false]",
              "DDATA/gateway/pump 2 [alerting=true, health=20, priority=high, sensor=flow,"
                  + " alert=Flow is low.]",
              "NDATA/gateway 3 [Connected to m2ad=false]",
              "DDEATH/gateway/pump 4 []",
              "NBIRTH/gateway 0 [bdSeq=0, Node Control/Rebirth=false, Connected to m2ad=false]",
              "NDEATH/gateway null [bdSeq=0]");
    }
  }
}
