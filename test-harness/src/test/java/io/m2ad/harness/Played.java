package io.m2ad.harness;

import static io.m2ad.harness.RunningSystem.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.m2ad.cli.plant.Machine;
import io.m2ad.cli.plant.Stories;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.TimeRange;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import io.m2ad.training.Trainer;
import java.io.IOException;
import java.time.Instant;
import java.util.List;

/**
 * A simulated machine as one asset of a running system, played at a pace that the system keeps up
 * with.
 */
final class Played {
  static final Stories STORIES = new Stories(Instant.parse("2024-01-01T00:00:00Z"));
  static final int FIRST_DAY = Trainer.ENOUGH_ROWS / 24;

  final AssetId id;
  private final RunningSystem system;
  private final Machine machine;
  private int day;

  /** Returns when the job has its first model. {@code settings} is a patch to its definition. */
  Played(RunningSystem system, Machine machine, String settings) throws Exception {
    this.system = system;
    this.machine = machine;
    this.id = new AssetId("plant", machine.name());
    send("PUT", "", machine.definition().toJson().toString());
    send("PATCH", "", settings);
    publish(take(FIRST_DAY));
    system.awaitState(id, "monitoring");
  }

  static Instant day(int index) {
    return STORIES.day(index);
  }

  /** The next rows up to the start of a day, for the caller to publish. */
  List<Row> take(int until) {
    List<Row> rows = machine.medians(day(day), 24 * (until - day));
    day = until;
    return rows;
  }

  void publish(List<Row> rows) {
    system.publish(id, "gateway", rows);
  }

  /** A week at a time, each scored, reviewed and acted on before the next. */
  void playTo(int until) {
    while (day < until) {
      publish(take(Math.min(until, day + 7)));
      awaitRest();
    }
  }

  void awaitRest() {
    Instant last = day(day).minusSeconds(3600);
    eventually(
        () -> {
          JsonNode asset = get("");
          assertThat(asset.get("lastScored").asText()).isEqualTo(last.toString());
          assertThat(asset.at("/lifecycle/upToDate").booleanValue()).isTrue();
          assertThat(values("/trainings", "state")).doesNotContain("queued", "running");
          assertThat(values("/models", "state")).doesNotContain("candidate");
          JsonNode again = get("");
          assertThat(again.get("modelVersion")).isEqualTo(again.at("/lifecycle/intendedVersion"));
        });
  }

  JsonNode send(String method, String rest, String json) throws IOException, InterruptedException {
    return system.send(method, id, rest, json);
  }

  JsonNode get(String rest) throws IOException, InterruptedException {
    return system.get(id, rest);
  }

  List<JsonNode> list(String rest) throws IOException, InterruptedException {
    return system.list(id, rest);
  }

  List<String> values(String rest, String field) throws IOException, InterruptedException {
    return list(rest).stream().map(item -> item.at("/" + field).asText()).toList();
  }

  /** The anomalies that start in these days. */
  List<JsonNode> anomalies(int from, int to) throws IOException, InterruptedException {
    return within(list("/alerts"), "start", from, to).stream()
        .filter(alert -> alert.get("kind").asText().equals(Alert.ANOMALY))
        .toList();
  }

  List<JsonNode> scores(int from, int to) throws IOException, InterruptedException {
    return within(list("/scores"), "time", from, to);
  }

  void giveFeedback(JsonNode alert, String verdict) throws IOException, InterruptedException {
    send(
        "PUT",
        "/alerts/" + alert.get("id").asText() + "/feedback",
        "{'verdict': '" + verdict + "'}");
  }

  /** Every row so far has one score. */
  void assertNoGap() throws IOException, InterruptedException {
    assertThat(list("/scores")).hasSize(24 * (day - FIRST_DAY));
  }

  private static List<JsonNode> within(List<JsonNode> items, String field, int from, int to) {
    return items.stream()
        .filter(
            item ->
                new TimeRange(day(from), day(to)).contains(Instant.parse(item.get(field).asText())))
        .toList();
  }
}
