package io.m2ad.harness;

import static io.m2ad.harness.Scraping.awaitStatus;
import static io.m2ad.harness.Scraping.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.m2ad.benchmark.Api;
import io.m2ad.broker.Ports;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** A real Prometheus watches the Compose file's services and an agent, in health and in trouble. */
class MonitoringDebianIT {
  private static final Pattern SELECTOR =
      Pattern.compile("\\b(up|(m2ad|flink|jvm)_\\w+)\\b(\\{[^}]*})?");
  private static final String JOB = "flink_taskmanager_job_task_operator_m2ad_";

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  private final int agentPort = Ports.freeOnLoopback();
  private final String agentUrl = "http://127.0.0.1:" + agentPort;
  private ComposeRehearsal compose;
  private Api scraper;

  @Test
  void metricsReadinessAndLogsTellOfTheRowsAndOfWhatIsAway() throws Exception {
    try (ComposeRehearsal started = new ComposeRehearsal(folder)) {
      compose = started;
      scraper = new Api(compose.url(8080), compose.variable("control-plane", "M2AD_METRICS_TOKEN"));
      for (String service : List.of("mosquitto", "control-plane", "job")) {
        compose.start(service);
      }
      compose.startPrometheus(agentPort);
      awaitStatus(compose.url(8080) + "/q/health/ready", 200);
      awaitStatus(compose.url(9249) + "/health/ready", 200);
      trainThePump();
      try (Launched agent = enrolledAgent()) {
        theRowsAreCountedAtEachPart();
        everyQueryFindsItsSeries();
        theFleetsDashboardShowsTheWornPump();
        theScrapesPassPromtool();
        assertThatThrownBy(() -> scraper.call("GET", "/api/v1/assets", "text/plain", ""))
            .hasMessageContaining("answered 401");

        withoutTheBrokerNoneIsReady();
        withoutTheDatabaseTheScrapeSaysSo();

        for (Launched part :
            List.of(agent, compose.process("job"), compose.process("control-plane"))) {
          assertThat(Scraping.messagesOf(part.out() + part.err()))
              .anyMatch(message -> message.matches("WARN .* is not connected to .*"));
        }
      }
    }
  }

  private void trainThePump() throws IOException, InterruptedException {
    Api admin = new Api(compose.url(8080), compose.variable("control-plane", "M2AD_ADMIN_TOKEN"));
    String pump = "/api/v1/sites/plant/assets/pump";
    admin.call(
        "POST",
        pump + "/history?interval=1h",
        "text/csv",
        Files.readString(Launched.ROOT.resolve("examples/pump-normal.csv")));
    admin.call("POST", pump + "/trainings", "application/json", "{}");
  }

  private void theFleetsDashboardShowsTheWornPump() throws IOException {
    awaitSeries("m2ad_control_asset_health{site='plant', asset='pump'}");
    List<String> panels =
        Scraping.JSON
            .readTree(DeployFiles.SOURCE.resolve("grafana/fleet.json").toFile())
            .findValuesAsText("expr");
    assertThat(panels).hasSize(7);
    panels.forEach(query -> awaitSeries(query.replace("$site", ".*")));
  }

  /** Its login reaches Mosquitto by the image's script, and it connects with TLS. */
  private Launched enrolledAgent() throws IOException, InterruptedException {
    byte[] enrolment =
        new Api(compose.url(8080), compose.variable("control-plane", "M2AD_ADMIN_TOKEN"))
            .call(
                "POST",
                "/api/v1/sites/plant/agents",
                "application/json",
                "{\"source\": \"gateway\", \"asset\": \"pump\"}");
    Files.writeString(
        folder.resolve("agent.yaml"),
        Scraping.JSON.readTree(enrolment).get("configuration").asText()
            + "grace: 1s\nmetrics: {port: %d}\n".formatted(agentPort));
    Files.copy(Launched.ROOT.resolve("examples/pump-later.csv"), folder.resolve("pump.csv"));
    return new Launched(
        folder,
        Map.of("M2AD_LOG_FORMAT", "json"),
        DeployFiles.images().get("edge").command().stream()
            .map(
                word ->
                    switch (word) {
                      case "java" -> Launched.JAVA;
                      case "/opt/m2ad/m2ad-edge.jar" ->
                          Launched.ROOT.resolve("edge-agent/target/m2ad-edge.jar").toString();
                      case "/etc/m2ad/edge-agent.yaml" -> "agent.yaml";
                      default -> word;
                    })
            .toList());
  }

  private void theRowsAreCountedAtEachPart() {
    awaitStatus(agentUrl + "/health/ready", 200);
    awaitSeries("m2ad_edge_readings_total == 3 * 96");
    awaitSeries("m2ad_control_rows_total{outcome='stored'} >= 96");
    awaitSeries("m2ad_edge_backlog_rows == 0");
    awaitSeries(
        JOB
            + "channel_messages_in{channel='rows'}"
            + " == on (channel) m2ad_control_messages_total{channel='rows'}");
    awaitSeries(JOB + "channel_messages_out{channel='status'} > 0");
    awaitSeries(JOB + "unacknowledged_messages == 0");
  }

  private void everyQueryFindsItsSeries() throws IOException {
    List<String> panels =
        Scraping.JSON
            .readTree(DeployFiles.SOURCE.resolve("grafana/m2ad.json").toFile())
            .findValuesAsText("expr");
    assertThat(panels).hasSizeGreaterThan(30);
    panels.forEach(this::awaitSeries);
    List<String> rules =
        DeployFiles.YAML
            .readTree(DeployFiles.SOURCE.resolve("prometheus/rules.yml").toFile())
            .findValuesAsText("expr");
    assertThat(rules).hasSizeGreaterThan(20);
    for (String rule : rules) {
      List<String> selectors = SELECTOR.matcher(rule).results().map(MatchResult::group).toList();
      assertThat(selectors).as(rule).isNotEmpty();
      selectors.forEach(this::awaitSeries);
      eventually(() -> assertThat(query(rule)).as(rule).isEmpty());
    }
  }

  private void theScrapesPassPromtool() throws IOException, InterruptedException {
    assertThat(lint(controlPlaneMetrics())).isEmpty();
    assertThat(lint(Scraping.get(agentUrl + "/metrics").body())).isEmpty();
    // Flink's own names are in camel case.
    assertThat(lint(Scraping.get(compose.url(9249) + "/metrics").body()))
        .allMatch(remark -> remark.startsWith("flink_") && !remark.contains("m2ad"));
  }

  private void withoutTheBrokerNoneIsReady() {
    compose.process("mosquitto").close();
    awaitStatus(agentUrl + "/health/ready", 503);
    awaitStatus(compose.url(9249) + "/health/ready", 503);
    eventually(() -> assertThat(checks()).isEqualTo("503, broker DOWN, database UP, work UP"));
    awaitSeries("m2ad_control_broker_connected == 0");
    awaitSeries(JOB + "session_connected == 0");
  }

  private void withoutTheDatabaseTheScrapeSaysSo() throws IOException {
    compose.start("mosquitto");
    eventually(() -> assertThat(checks()).isEqualTo("200, broker UP, database UP, work UP"));
    awaitStatus(compose.url(9249) + "/health/ready", 200);
    awaitStatus(agentUrl + "/health/ready", 200);

    compose.postgres().service().close();
    eventually(() -> assertThat(checks()).startsWith("503").contains("database DOWN"));
    eventually(
        () ->
            assertThat(controlPlaneMetrics())
                .contains("m2ad_control_database_connected 0.0", "m2ad_control_leader 0.0")
                .doesNotContain("m2ad_control_assets"));
    awaitStatus(compose.url(8080) + "/q/health/live", 200);
  }

  private String checks() throws IOException, InterruptedException {
    var answer = Scraping.get(compose.url(8080) + "/q/health/ready");
    return Scraping.JSON
        .readTree(answer.body())
        .get("checks")
        .valueStream()
        .map(check -> ", " + check.get("name").asText() + " " + check.get("status").asText())
        .sorted()
        .reduce("" + answer.statusCode(), String::concat);
  }

  private String controlPlaneMetrics() throws IOException, InterruptedException {
    return new String(scraper.call("GET", "/q/metrics", "text/plain", ""), UTF_8);
  }

  private JsonNode query(String expression) throws IOException, InterruptedException {
    var answer =
        Scraping.get(
            compose.url(9090) + "/api/v1/query?query=" + URLEncoder.encode(expression, UTF_8));
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    return Scraping.JSON.readTree(answer.body()).at("/data/result");
  }

  private void awaitSeries(String expression) {
    eventually(() -> assertThat(query(expression)).as(expression).isNotEmpty());
  }

  private List<String> lint(String metrics) throws IOException {
    try (Launched promtool =
        new Launched(folder, Map.of(), List.of("promtool", "check", "metrics"))) {
      try (OutputStream input = promtool.process().getOutputStream()) {
        input.write(metrics.getBytes(UTF_8));
      }
      promtool.process().onExit().join();
      return (promtool.out() + promtool.err()).lines().toList();
    }
  }
}
