package io.m2ad.control;

import static io.m2ad.control.Calls.assertProblem;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.equalTo;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.m2ad.control.agent.Agents;
import io.m2ad.control.platform.store.Database;
import io.m2ad.protocol.AgentReport;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.MalformedMessageException;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.response.ValidatableResponse;
import jakarta.inject.Inject;
import java.io.IOException;
import java.time.Instant;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What the console's pages of agents need: a checked enrolment, edits of inputs, and values. */
@QuarkusTest
@QuarkusTestResource(Surroundings.class)
class AgentInputsTest {
  private static final String AGENT = "/agents/gateway";
  private static final String FAN = "{'type': 'csv', 'path': 'logs/fan.csv', 'asset': 'fan'}";
  private static final String PUMP = FAN.replace("fan", "pump");
  private static final String VALUES =
      """
      , "newest": [
        {"asset": "fan", "signal": "meter", "value": 123456790.375, "unit": "kWh", "time": "2026-03-01T00:00:00Z"},
        {"asset": "fan", "signal": "speed", "value": 0.30000000000000004, "unit": "m/s", "time": "2026-03-01T00:00:00Z"},
        {"asset": "fan", "signal": "mode", "word": "<idle>", "unit": "", "time": "2026-03-01T00:00:00Z"}]
      """;

  @Inject Agents agents;
  @Inject Database database;
  private final Calls pump = Calls.atNewSite();
  private final Calls site = pump.site();

  @AfterEach
  void retire() {
    site.send("DELETE", AGENT, "");
  }

  private ValidatableResponse enrol(String inputs, String more) {
    return site.send(
        "POST",
        "/agents",
        "{'source': 'gateway', 'check': true, 'managed': true, 'inputs': [%s]%s}"
            .formatted(inputs, more));
  }

  private ValidatableResponse edit(String inputs) {
    return site.send("POST", AGENT + "/configurations", "{'inputs': [%s]}".formatted(inputs));
  }

  private static JsonNode yamlIn(ValidatableResponse response, String field) throws IOException {
    return new YAMLMapper().readTree(response.statusCode(201).extract().<String>path(field));
  }

  private String page() {
    return new Calls(pump.asset(), "/sites/" + pump.asset().site(), Surroundings.TOKEN)
        .get(AGENT)
        .statusCode(200)
        .extract()
        .asString();
  }

  /** With no {@code newest}, it is a report as 0.1.0 wrote it. */
  private void report(int readings, String newest) throws MalformedMessageException {
    String json =
        """
        {"source": "gateway", "version": "test", "time": "2026-03-01T00:00:00Z", "startedAt": "2026-03-01T00:00:00Z",
         "silentAfter": "PT0S", "assets": ["fan"], "problems": [],
         "backlog": {"rows": 0, "inMemory": 0, "quarantined": 0, "lost": 0},
         "inputs": [{"name": "log", "state": "ok", "signals": 4, "readings": %d, "bad": 0, "late": 0, "faults": 2,
           "lastFault": "log: line 3 has no time"%s}]}
        """
            .formatted(readings, newest);
    AgentReport report = Json.decode(json.getBytes(UTF_8), AgentReport.class);
    database.change(() -> agents.heard(pump.asset().site(), report, Instant.now()));
  }

  @Test
  void aRefusedEnrolmentLeavesNothingAndANameIsNotTakenTwice() {
    enrol("{'type': 'opcua', 'url': 'plc'}", "")
        .statusCode(400)
        .body("field", equalTo("inputs[0].url"));
    assertProblem(
        enrol(FAN, ", 'folders': ['.']"), 400, "folders: \".\" would hold the agent's own");
    assertProblem(enrol(FAN, ", 'hosts': ['plc 1']"), 400, "hosts: \"plc 1\" is not a host");
    site.get("").statusCode(404);

    enrol(FAN, "").statusCode(201);
    site.send("DELETE", AGENT + "/login", "").statusCode(204);
    assertProblem(enrol(FAN, ""), 409, "source: the site has an agent named gateway already");
  }

  @Test
  void aPasswordBecomesANamedSecretThatTheServerDoesNotKeep() throws IOException {
    String sql =
        "{'type': 'sql', 'url': 'jdbc:postgresql://h/db', 'driver': 'pg.jar', 'asset': 'fan',"
            + " 'query': 'SELECT :from, :to', 'password': %s}";
    String http =
        "{'type': 'http', 'url': 'https://h:8443/r?a=1', 'asset': 'fan', 'password': 'other'}";

    JsonNode file = yamlIn(enrol(sql.formatted("'hunter2'") + ", " + http, ""), "configuration");

    assertThat(file.at("/inputs/0/password/secret").asText()).isEqualTo("sql-1");
    assertThat(file.at("/managed/secrets/sql-1/value").asText()).isEqualTo("hunter2");
    assertThat(file.at("/managed/secrets/http-2/to/0").asText()).isEqualTo("https://h:8443");
    assertThat(file.at("/managed/drivers/0").asText()).isEqualTo("pg.jar");
    assertThat(page()).contains("data-secrets=\"sql-1, http-2\"").doesNotContain("hunter2");
    assertProblem(edit(sql.formatted("'hunter2'")), 400, "inputs[0].password: secrets stay");
    edit(sql.formatted("{'secret': 'sql-1'}")).statusCode(201);
  }

  @Test
  void anEditKeepsTheOtherSettingsAndEachAssetsInterval() throws IOException {
    pump.define("{'interval': '10m'}");
    assertThat(yamlIn(enrol(PUMP, ""), "configuration").at("/assets/pump/interval").asText())
        .isEqualTo("PT10M");
    site.send("POST", AGENT + "/configurations", "{'yaml': 'grace: 5s'}").statusCode(201);
    assertThat(page()).contains("logs/pump.csv");

    JsonNode withoutPump = yamlIn(edit(FAN.replace("}", ", 'ignore': ['note']}")), "yaml");
    assertThat(withoutPump.at("/grace").asText()).isEqualTo("5s");
    assertThat(withoutPump.at("/inputs/0/ignore/0").asText()).isEqualTo("note");
    assertThat(withoutPump.get("assets")).hasToString("{}");
    assertThat(yamlIn(edit(FAN + ", " + PUMP), "yaml").get("assets"))
        .hasToString("{\"pump\":{\"interval\":\"PT10M\"}}");

    edit(FAN + ", {'type': 'csv', 'asset': 'a'}")
        .statusCode(400)
        .body("field", equalTo("inputs[1].path"));
    assertProblem(edit(""), 400, "at least one input");
    assertProblem(
        site.send("POST", AGENT + "/configurations", "{}"), 400, "give either yaml or inputs");
  }

  @Test
  void valuesAreShownInFullAndStayUntilTheInputReadsAgain() throws Exception {
    report(9, VALUES);
    assertThat(page())
        .contains(
            "123456790.375 kWh",
            ">0.3 m/s",
            "&lt;idle&gt;",
            "3 of its 4 signals",
            ">line 3 has no time");

    report(0, ", \"newest\": []");
    assertThat(page()).contains("123456790.375 kWh", "from before that");
    report(1, ", \"newest\": []");
    assertThat(page()).doesNotContain("kWh", "does not report values");
  }

  @Test
  void anAgentOfTheFirstReleaseIsSaidToReportNoValues() throws Exception {
    report(9, "");
    assertThat(page()).contains("does not report values").doesNotContain("edit-inputs");
  }

  @Test
  void aSilentAgentsInputIsNotOk() throws Exception {
    report(9, VALUES);
    assertThat(page()).contains("log <span class=\"badge state-ok\">");

    database.change(
        () ->
            database.execute(
                "UPDATE agents SET silent = TRUE WHERE site = ?", pump.asset().site()));
    assertThat(page()).contains("state-unknown", "from its last report").doesNotContain("state-ok");
  }
}
