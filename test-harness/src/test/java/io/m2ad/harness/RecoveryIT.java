package io.m2ad.harness;

import static io.m2ad.harness.RunningSystem.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.m2ad.cli.plant.Conveyor;
import io.m2ad.cli.plant.Plant;
import io.m2ad.core.io.Words;
import io.m2ad.core.series.Row;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.ScoredRow;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whatever is killed on the way, the job's scores are those of {@code m2ad detect}. */
class RecoveryIT {
  private static final AssetId CONVEYOR = new AssetId("plant", "conveyor");
  private static final int HISTORY = 400;

  /** The same conveyor under the other detectors. */
  private static final Map<AssetId, String> OTHERS =
      Map.of(
          new AssetId("plant", "dynamics"),
          "spie-ad",
          new AssetId("plant", "patterns"),
          "aer",
          new AssetId("plant", "imputed"),
          "interfusion",
          new AssetId("plant", "joined"),
          "m2ad,spie-ad");

  @TempDir Path folder;
  private Map<AssetId, String> others = Map.of();

  static List<Row> wornConveyor() {
    Plant plant = Plant.endingBefore(Instant.parse("2026-06-01T00:00:00Z"), 1);
    Conveyor conveyor =
        plant.conveyors().stream()
            .filter(each -> each.name().equals(Plant.WORN_CONVEYOR))
            .findFirst()
            .orElseThrow();
    return conveyor.medians(plant.start(), Plant.HOURS);
  }

  static String csv(List<Row> rows) {
    Set<String> signals = rows.get(0).signals();
    return "time,"
        + String.join(",", signals)
        + "\n"
        + rows.stream()
            .map(
                row ->
                    row.time()
                        + signals.stream()
                            .map(signal -> "," + row.number(signal))
                            .collect(Collectors.joining())
                        + "\n")
            .collect(Collectors.joining());
  }

  /** From two sources, ten rows to a message. */
  private void publish(RunningSystem system, List<Row> rows) {
    others.keySet().forEach(asset -> system.publish(asset, "all", rows));
    for (int from = 0; from < rows.size(); from += 10) {
      for (String source : List.of("drives", "others")) {
        system.publish(
            CONVEYOR,
            source,
            rows.stream()
                .skip(from)
                .limit(10)
                .map(
                    row -> {
                      Map<String, Double> own = new HashMap<>(row.numbers());
                      own.keySet()
                          .removeIf(
                              signal -> signal.startsWith("amperage") != source.equals("drives"));
                      return Row.of(row.time(), own);
                    })
                .toList());
      }
    }
  }

  private static void awaitScores(RunningSystem system, int upTo) {
    eventually(
        () ->
            assertThat(system.list(CONVEYOR, "/scores").size())
                .isGreaterThanOrEqualTo(upTo - HISTORY));
  }

  @Test
  void killsChangeNoScoreAndNoAlert() throws Exception {
    playAmidKills(Map.of());
  }

  @Test
  @Tag("long")
  void killsChangeNoneOfTheOtherDetectors() throws Exception {
    others = OTHERS;
    // AER and InterFusion need the optimising compiler to train in time.
    playAmidKills(Map.of("M2AD_CONTROL_PLANE_JAVA_OPTS", ""));
  }

  private void playAmidKills(Map<String, String> environment) throws Exception {
    List<Row> rows = wornConveyor();
    Files.writeString(folder.resolve("history.csv"), csv(rows.subList(0, HISTORY)));
    Files.writeString(folder.resolve("later.csv"), csv(rows.subList(HISTORY, rows.size())));
    Files.writeString(
        folder.resolve("asset.json"),
        Plant.definition()
            .toJson()
            .set("sources", new ObjectMapper().valueToTree(List.of("drives", "others")))
            .toString());
    try (RunningSystem system = new RunningSystem(folder, environment)) {
      system.call(
          "PUT", CONVEYOR, "", "application/json", Files.readString(folder.resolve("asset.json")));
      system.call(
          "POST",
          CONVEYOR,
          "/history",
          "text/csv",
          Files.readString(folder.resolve("history.csv")));
      system.call("POST", CONVEYOR, "/trainings", "application/json", "{}");
      system.awaitState(CONVEYOR, "training");
      system.kill(RunningSystem.CONTROL_PLANE);
      system.awaitState(CONVEYOR, "monitoring");
      for (Map.Entry<AssetId, String> other : others.entrySet()) {
        system.send(
            "PUT",
            other.getKey(),
            "",
            Plant.definition().toJson().put("detector", other.getValue()).toString());
        system.call("POST", other.getKey(), "/history", "text/csv", csv(rows.subList(0, HISTORY)));
        system.send("POST", other.getKey(), "/trainings", "{}");
      }
      others.keySet().forEach(asset -> system.awaitState(asset, "monitoring"));

      publish(system, rows.subList(HISTORY, 600));
      awaitScores(system, 600);
      publish(system, rows.subList(600, 720));
      system.kill("LocalJob");
      publish(system, rows.subList(720, 780));
      awaitScores(system, 780);
      assertThat(folder.resolve("m2ad-data/logs/job.log")).content().contains("Resuming from");

      publish(system, rows.subList(780, 850));
      system.up().close();
      system.start();
      publish(system, rows.subList(850, 900));

      List<ProcessHandle> children = system.up().process().children().toList();
      system.up().process().destroy();
      system.up().awaitSuccess();
      assertThat(children).hasSize(2).noneMatch(ProcessHandle::isAlive);
      system.start();
      publish(system, rows.subList(900, rows.size()));
      awaitScores(system, rows.size());

      assertThat(system.list(CONVEYOR, "/history")).hasSameSizeAs(rows);
      compareWithTrain(system);
      compareWithDetect(system, CONVEYOR);
      for (AssetId other : others.keySet()) {
        compareWithDetect(system, other);
        if (other.asset().equals("dynamics")) {
          assertThat(system.list(other, "/alerts"))
              .anyMatch(
                  alert ->
                      alert.at("/topSensors/0/detail").asText().startsWith("terms that moved"));
        }
      }

      children = system.up().process().children().toList();
      system.up().process().destroyForcibly();
      Launched.awaitEnd(children);
    }
  }

  private void compareWithTrain(RunningSystem system) throws Exception {
    try (Launched train =
        Launched.m2ad(
            folder,
            "train",
            "--data",
            "history.csv",
            "--asset",
            "asset.json",
            "--out",
            "model.m2ad")) {
      train.awaitSuccess();
    }
    assertThat(folder.resolve("model.m2ad"))
        .as("the same data and seed in another process")
        .hasBinaryContent(system.download(CONVEYOR, "/models/1/file"));
  }

  private void compareWithDetect(RunningSystem system, AssetId asset) throws Exception {
    Files.write(folder.resolve("model.m2ad"), system.download(asset, "/models/1/file"));
    try (Launched detect =
        Launched.m2ad(
            folder,
            "detect",
            "--model",
            "model.m2ad",
            "--data",
            "later.csv",
            "--scores",
            "scores.csv")) {
      detect.awaitSuccess();
      List<String> expected =
          Files.readAllLines(folder.resolve("scores.csv")).stream()
              .skip(1)
              // A detector with a lag has not yet scored the last rows.
              .filter(line -> !line.contains("Z,,"))
              .map(line -> String.join(",", List.of(line.split(",", 6)).subList(0, 5)))
              .toList();
      eventually(() -> assertThat(system.list(asset, "/scores")).hasSameSizeAs(expected));
      assertThat(
              system.list(asset, "/scores").stream()
                  .map(
                      score ->
                          Stream.of("time", "score", "threshold", "pValue", "anomalous")
                              .map(field -> score.get(field).asText())
                              .collect(Collectors.joining(","))))
          .isEqualTo(expected);
      eventually(
          () ->
              assertThat(system.heard(asset, Channel.SCORES, ScoredRow.class).size())
                  .as("a replayed score equals the first")
                  .isEqualTo(expected.size()));
      List<String> starts =
          detect
              .out()
              .lines()
              .filter(line -> line.startsWith("alert "))
              .map(line -> line.split(" ", 3)[1])
              .toList();
      eventually(
          () ->
              assertThat(
                      system.list(asset, "/alerts").stream()
                          .map(alert -> alert.get("start").asText()))
                  .as("the alerts of %s", asset)
                  .isNotEmpty()
                  .isEqualTo(starts));
      // Both name what was known when the first alert fired.
      JsonNode leader = system.list(asset, "/alerts").get(0).at("/onset/sensors/0");
      assertThat(detect.out().lines().findFirst().orElseThrow())
          .contains(
              ": " + leader.get("signal").asText(),
              "expected " + Words.number(leader.get("expected").doubleValue()));
    }
  }
}
