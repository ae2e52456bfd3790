package io.m2ad.harness;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.m2ad.cluster.Webhook;
import io.m2ad.core.series.Row;
import io.m2ad.protocol.AssetId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the commands of the README and of the operators' guide. They need Mosquitto's clients, curl
 * and jq.
 */
class GuidesMosquittoIT {
  @TempDir Path folder;

  /** The shell blocks of a page that have any of some words, with this system's ports. */
  private String commands(String page, String words, RunningSystem system) throws IOException {
    Files.createSymbolicLink(folder.resolve("examples"), Launched.ROOT.resolve("examples"));
    assertThat(
            Files.writeString(
                    folder.resolve("m2ad"), "#!/bin/sh\nexec '" + Launched.M2AD + "' \"$@\"\n")
                .toFile()
                .setExecutable(true))
        .isTrue();
    return Pattern.compile("```sh\n([^`]*)```")
            .matcher(Files.readString(Launched.ROOT.resolve(page)))
            .results()
            .map(block -> block.group(1))
            .filter(Pattern.compile(words).asPredicate())
            .collect(Collectors.joining())
            .replace("1883", "" + system.mqttPort)
            .replace("8080", "" + system.httpPort)
        + "wait\n";
  }

  @Test
  void theReadmesSubscriberHearsAnAlertAndAnotherHearsScoresWhileTheControlPlaneIsDown()
      throws Exception {
    try (RunningSystem system = new RunningSystem(folder);
        Launched shell =
            new Launched(
                folder,
                Map.of(),
                List.of("sh", "-ec", commands("README.md", "mosquitto_pub", system)))) {
      shell.awaitOutput("\"topSensors\":[{\"signal\":\"vibration\"");
      JsonNode login =
          system.api("POST", "/subscribers", "{'name': 'second', 'sites': ['plant-a']}");
      ProcessHandle controlPlane = system.child(RunningSystem.CONTROL_PLANE);
      // Stopped and not killed, or it would be started again.
      assertThat(
              new ProcessBuilder("sh", "-c", "kill -STOP " + controlPlane.pid()).start().waitFor())
          .isZero();
      try (Launched second =
          new Launched(
              folder,
              Map.of(),
              List.of(
                  "mosquitto_sub",
                  "-h",
                  "127.0.0.1",
                  "-p",
                  "" + system.mqttPort,
                  "-u",
                  login.get("username").asText(),
                  "-P",
                  login.get("password").asText(),
                  "-q",
                  "2",
                  "-t",
                  "m2ad/v1/plant-a/pump-7/scores"))) {
        AtomicInteger hour = new AtomicInteger();
        RunningSystem.eventually(
            () -> {
              system.publish(
                  new AssetId("plant-a", "pump-7"),
                  "shell",
                  List.of(
                      Row.of(
                          Instant.parse("2026-06-01T00:00:00Z")
                              .plusSeconds(3600L * hour.incrementAndGet()),
                          Map.of("current", 1.0, "temperature", 1.0, "vibration", 1.0))));
              assertThat(second.out()).as(second.err()).contains("\"time\":\"2026-06");
            });
      }
    }
  }

  @Test
  void theOperatorsGuideLeadsToAnEnrolledAgentAndADeliveredNotification() throws Exception {
    try (Webhook webhook = new Webhook();
        RunningSystem system = new RunningSystem(folder);
        Launched shell =
            new Launched(
                folder,
                Map.of("HOOK", webhook.url()),
                List.of(
                    "sh",
                    "-ec",
                    commands("docs/reference/scripted-setup.md", "\\bapi\\b", system)))) {
      shell.awaitOutput("\"delivered\":true");
      shell.awaitOutput("\"acknowledgedBy\":\"admin\"");
      RunningSystem.eventually(
          () ->
              assertThat(webhook.received())
                  .anyMatch(
                      event ->
                          event.contains("io.m2ad.alert.firing")
                              && event.matches(
                                  "(?s).*plant-a/pump-7: anomaly, \\w+ priority. vibration.*")));
      assertThat(system.getOfSite("plant-a", "/agents/gateway-1").get("enrolled").asBoolean())
          .isTrue();
      assertThat(shell.out()).doesNotContain("urn:m2ad:problem");
    }
  }
}
