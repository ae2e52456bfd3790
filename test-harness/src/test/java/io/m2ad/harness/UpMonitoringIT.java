package io.m2ad.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The job's metrics, the open ports and all logs, under {@code m2ad up}. */
class UpMonitoringIT {

  @TempDir Path folder;

  private Launched up(String logFormat, String flags) throws Exception {
    return new Launched(
        folder,
        Map.of("M2AD_LOG_FORMAT", logFormat),
        Stream.concat(
                Stream.of(Launched.M2AD.toString()),
                Stream.of(("up --http-port 0 --mqtt-port 0 " + flags).split(" ", -1)))
            .toList());
  }

  @Test
  void theJobIsScrapedOnLoopbackAndEachLogIsJson() throws Exception {
    try (Launched up = up("json", "--metrics-port 0")) {
      up.awaitOutput("ready");
      String job = up.out().replaceFirst("(?s).*metrics at (\\S+)/metrics,.*", "$1");

      assertThat(job).startsWith("http://127.0.0.1:");
      Scraping.awaitStatus(job + "/health/ready", 200);
      assertThat(Scraping.get(job + "/metrics").body())
          .contains(
              "flink_taskmanager_job_task_operator_m2ad_channel_messages_in{",
              "flink_jobmanager_job_numberOfCompletedCheckpoints{");
      assertThat(Scraping.messagesOf(up.err())).anyMatch(any -> any.startsWith("INFO starting"));
      for (String log : List.of("job.log", "control-plane.log")) {
        assertThat(Scraping.messagesOf(Files.readString(folder.resolve("m2ad-data/logs/" + log))))
            .anyMatch(any -> any.contains("is connected to"));
      }
      assertThat(ListeningPorts.of(up.process()))
          .as("the API's, the broker's and the metrics', and none of Flink's")
          .hasSize(3)
          .allSatisfy(port -> assertThat(up.out()).containsPattern(":" + port + "\\b"));

      Path logs = folder.resolve("m2ad-data/logs");
      up.stopCleanly(logs.resolve("job.log"), logs.resolve("control-plane.log"));
    }
  }

  @Test
  void aFaultInTheSettingsIsNamedBeforeAnythingStarts() throws Exception {
    try (Launched format = up("yaml", "--metrics-port 0");
        Launched bind = up("text", "--metrics-bind 127.0.0.1")) {
      format.awaitOutputOnError("M2AD_LOG_FORMAT: \"yaml\" is not one of text, json");
      bind.awaitOutputOnError("--metrics-bind needs --metrics-port");
    }
    assertThat(folder.resolve("m2ad-data")).doesNotExist();
  }
}
