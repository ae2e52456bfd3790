package io.m2ad.control;

import static io.m2ad.control.Calls.hour;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.control.alert.AlertLists;
import io.m2ad.control.alert.AlertView;
import io.m2ad.control.alert.Alerts;
import io.m2ad.control.alert.Appraisals;
import io.m2ad.control.alert.SharedChange;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.model.Models;
import io.m2ad.control.model.Shifts;
import io.m2ad.control.model.WatchLists;
import io.m2ad.control.platform.broker.BrokerLink;
import io.m2ad.control.platform.config.Settings;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.SitePath;
import io.m2ad.control.workflow.reports.Reports;
import io.m2ad.lifecycle.journal.Shift;
import io.m2ad.lifecycle.retraining.Version;
import io.m2ad.lifecycle.shift.Course;
import io.m2ad.lifecycle.shift.Finding;
import io.m2ad.protocol.AgentReport;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.ScoredRow;
import io.m2ad.protocol.WatchEntry;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.specification.RequestSpecification;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Calls each operation with its documented example, and holds the answer against the document. With
 * {@code -Drecord}, the answers become the examples.
 */
@QuarkusTest
@QuarkusTestResource(Surroundings.class)
class OpenApiTest {
  private static final Path EXAMPLES = Path.of("src/main/resources/openapi-examples.json");
  private static final String API = "/api/v1";
  private static final String SITE = SitePath.TEMPLATE;
  private static final String ASSET = AssetPath.TEMPLATE;

  private static final Shift SHIFT =
      new Shift(
          1,
          1,
          hour(300),
          new Finding(
              Course.SETTLING,
              hour(290),
              hour(290),
              null,
              List.of(new Finding.Moved("vibration", Course.SETTLING, 4.2, 1.3, false))),
          null,
          false,
          null,
          null);

  @Inject Settings settings;
  @Inject BrokerLink controlPlane;
  @Inject Database database;
  @Inject AlertLists alertLists;
  @Inject Assets assets;
  @Inject Alerts alerts;
  @Inject Models models;
  @Inject Shifts shifts;
  @Inject WatchLists watchLists;
  @Inject Reports reports;
  @Inject Appraisals appraisals;

  private final Calls pump = new Calls(new AssetId("plant-a", "pump-7"));
  private final SoftAssertions softly = new SoftAssertions();
  private final Map<String, JsonNode> answers = new TreeMap<>();
  private final Map<String, Object> names =
      new HashMap<>(
          Map.of(
              "site",
              "plant-a",
              "asset",
              "pump-7",
              "source",
              "gateway-1",
              "name",
              "night-shift",
              "version",
              1));
  private OpenApi api;

  @BeforeEach
  void read() throws IOException {
    api = new OpenApi();
  }

  @Test
  void nothingThatAReleaseDescribedIsGoneOrNarrowed() throws IOException {
    try (Stream<Path> sets = Files.list(Path.of("../fixtures"))) {
      List<Path> released =
          sets.map(set -> set.resolve("api/openapi.json")).filter(Files::exists).toList();
      assertThat(released).isNotEmpty();
      for (Path file : released) {
        assertThat(OpenApiChanges.breaking(OpenApi.JSON.readTree(file.toFile()), OpenApi.served()))
            .as("changes since %s", file)
            .isEmpty();
      }
    }
  }

  @Test
  void everyRouteIsDescribedWithExamplesThatFitTheirSchemas() throws Exception {
    assertThat(api.operations().keySet())
        .containsExactlyInAnyOrderElementsOf(
            EveryRouteTest.routes().stream().filter(route -> route.contains(API)).toList());
    assertThat(api.operations().values())
        .extracting(operation -> operation.path("operationId").asText())
        .doesNotHaveDuplicates();
    api.operations()
        .forEach(
            (route, operation) -> {
              softly.assertThat(operation.path("summary").asText()).as(route).isNotEmpty();
              softly.assertThat(operation.path("description").asText()).as(route).contains("role");
              operation
                  .path("parameters")
                  .forEach(
                      parameter ->
                          softly
                              .assertThat(parameter.has("description"))
                              .as("%s %s", route, parameter)
                              .isTrue());
              Stream.concat(
                      Stream.of(operation.path("requestBody")),
                      operation
                          .get("responses")
                          .propertyStream()
                          .filter(response -> response.getKey().startsWith("2"))
                          .map(Map.Entry::getValue))
                  .filter(body -> !body.path("content").has("application/zip"))
                  .filter(body -> body.has("content") && !route.matches(".*(/file|\\.parquet)"))
                  .forEach(
                      body -> {
                        List<JsonNode> shown =
                            body.get("content")
                                .valueStream()
                                .filter(type -> type.has("example"))
                                .toList();
                        softly.assertThat(shown).as("an example for " + route).isNotEmpty();
                        shown.forEach(
                            type ->
                                softly
                                    .assertThat(api.faults(type, type.get("example")))
                                    .as(route)
                                    .isEmpty());
                      });
            });
    softly.assertAll();
  }

  @Test
  void theServerAnswersAsDescribed() throws Exception {
    calls("PUT ", SITE);
    calls("POST /assets", SITE);
    calls("PUT , PATCH , POST /history", ASSET);
    train();
    raise();
    calls(
        "GET , GET /signals, PATCH /signals, GET /history, GET /history.csv, GET"
            + " /history/inspection, GET /scores, GET /scores.csv, GET /plots, POST"
            + " /level-changes/accept, POST /backtests",
        ASSET);
    calls("GET /alerts, PUT /alerts/{id}/acknowledgement, POST /alerts/{id}/comments", ASSET);
    calls("GET /alerts, GET /alerts/{id}/comments", ASSET);
    calls(
        "GET /alerts, PUT /alerts/{id}/assignment, PUT /alerts/{id}/snooze, DELETE"
            + " /alerts/{id}/snooze, DELETE /alerts/{id}/assignment",
        ASSET);
    exportAndImport();
    calls("POST /tag-list, GET /health", ASSET);
    calls("POST /tag-list", SITE);
    joinAType();
    calls("GET /unused-signals, DELETE /unused-signals", ASSET);
    calls(
        "GET /alerts, PUT /alerts/{id}/feedback, GET /alerts/{id},"
            + " DELETE /alerts/{id}/feedback, DELETE /alerts/{id}/acknowledgement",
        ASSET);
    calls(
        "GET /shifts, GET /shifts/{id}, PUT /shifts/{id}/feedback, DELETE /shifts/{id}/feedback",
        ASSET);
    calls(
        "POST /maintenance, GET /maintenance, DELETE /maintenance/{id}, POST /pause, POST /resume,"
            + " GET /actions",
        ASSET);
    calls(
        "POST /work-orders, GET /work-orders/evaluation, GET /work-orders, DELETE"
            + " /work-orders/{id}",
        ASSET);
    calls(
        "GET , GET /assets, POST /work-orders, GET /work-orders/evaluation, GET /agents, GET"
            + " /agents/{source}",
        SITE);
    calls(
        "GET /sites, GET /assets, GET /alerts, GET /alerts.csv, GET /agents, GET /session, POST"
            + " /session, DELETE /session",
        API);
    calls(
        "POST /tokens, POST /tokens/{id}/rotation, DELETE /tokens/{id}, GET /tokens, GET /warnings,"
            + " POST /subscribers, POST /subscribers/{id}/rotation, GET /subscribers,"
            + " DELETE /subscribers/{id}, PUT /retention, GET /retention, GET /audit",
        API);
    Calls.API.send("PUT", "/retention", "{}");
    try (BackupServer server = new BackupServer(settings)) {
      calls("POST /backup", API);
      server.make();
      calls("GET /backup, GET /backup/file, DELETE /backup/file", API);
    }
    raiseOnLoopback();
    calls("PUT /reports/schedule, GET /reports/schedule, GET /reports/current", SITE);
    reports.makeIfDue("plant-a", Instant.now().plus(Duration.ofDays(8)));
    calls("GET /reports, GET /reports/{id}", SITE);
    notifyOnLoopback();
    calls(
        "POST /history/delete, POST /history/replace, POST /history/interval, POST /signals/rename,"
            + " POST /signals/merge",
        ASSET);
    pump.send("POST", "/signals/rename?apply=true", "{'signal': 'load', 'to': 'flow'}");
    calls("POST /signals/forget, PUT /reading, GET /reading", ASSET);
    calls("POST /history/preview, POST /history", SITE);
    calls("POST /rows, PUT /retirement, DELETE /retirement, POST /move", ASSET);
    names.put("asset", "pump-8");
    calls("POST /forget-name", ASSET);
    pump.site()
        .below("/assets/pump-8")
        .send("POST", "/move", "{'asset': 'pump-7'}")
        .statusCode(200);
    names.put("asset", "pump-7");
    calls("DELETE /agents/{source}", SITE);
    calls("DELETE ", ASSET);
    pump.site().below("/assets/fan-3").send("DELETE", "", "");
    calls("DELETE ", SITE);
    JsonNode problem =
        api.operations()
            .get("GET " + ASSET)
            .at("/responses/default/content")
            .get("application/problem+json");
    softly
        .assertThat(api.faults(problem, OpenApi.JSON.readTree(pump.get("").extract().asString())))
        .isEmpty();
    // The stream does not end, and FleetTest reads it.
    softly
        .assertThat(api.operations().keySet())
        .filteredOn(route -> !answers.containsKey(route))
        .containsExactly("GET /api/v1/events");
    if (Boolean.getBoolean("record")) {
      record();
    }
    softly.assertAll();
  }

  private static double value(int hour, int sensor) {
    return Math.round(
            100 * (10 * sensor + Math.sin(hour / 4.0) + (sensor == 1 && hour == 300 ? 5 : 0)))
        / 100.0;
  }

  private void train() throws IOException {
    pump.upload(
        "time,current,vibration,load\n"
            + IntStream.range(2, 310)
                .mapToObj(
                    t -> "%s,%s,%s,%s\n".formatted(hour(t), value(t, 2), value(t, 1), value(t, 8)))
                .collect(Collectors.joining()));
    calls("POST /trainings", ASSET);
    pump.awaitValue("", "lifecycle.intendedVersion", 1);
    calls(
        "GET /trainings, GET /trainings/{id}, GET /models/{version}/file, POST"
            + " /models/{version}/pin",
        ASSET);
    for (String decision : List.of("reject", "approve")) {
      names.put("version", decision.equals("reject") ? 2 : 3);
      pump.train("{'to': '%s', 'seed': %s}".formatted(hour(200), names.get("version")));
      pump.awaitValue(
          "/models/" + names.get("version"), "state?.matches('proposed|rejected')", true);
      database.change(
          () ->
              models.move(
                  assets.get(pump.asset()),
                  (Integer) names.get("version"),
                  Version.State.PROPOSED,
                  "it waits for approval"));
      calls("POST /models/{version}/" + decision, ASSET);
    }
    calls("POST /models/rollback, POST /models/unpin, GET /models, GET /models/{version}", ASSET);
  }

  /** What the job, an agent and the life cycle would have left. */
  private void raise() throws IOException {
    Object modelVersion = names.put("version", 1);
    calls(
        "POST /agents, POST /agents/{source}/rotation, DELETE /agents/{source}/login, POST /agents,"
            + " POST /agents/{source}/configurations, GET /agents/{source}/configurations,"
            + " GET /agents/{source}/configurations/{version}",
        SITE);
    names.put("version", modelVersion);
    try (Peer job = new Peer(settings, controlPlane, pump.asset())) {
      job.send(
          AgentReport.topic("plant-a", "gateway-1"),
          new AgentReport(
              "gateway-1",
              "0.2.0",
              Instant.now().truncatedTo(ChronoUnit.SECONDS),
              hour(0),
              Duration.ofMinutes(10),
              List.of("pump-7"),
              List.of(),
              new AgentReport.Backlog(0, null, 0, 0, null, 0),
              List.of(
                  new AgentReport.Input(
                      "plc",
                      "ok",
                      null,
                      3,
                      2_354_400,
                      12,
                      0,
                      0,
                      null,
                      hour(301),
                      List.of(
                          new AgentReport.Value(
                              "pump-7", "vibration", 4.27, null, "mm/s", hour(301))))),
              Map.of("pump-7", Map.of("vibration", "mm/s"))));
      job.send(
          Channel.SCORES,
          new ScoredRow(
              "plant-a",
              "pump-7",
              hour(300),
              14.2,
              9.8,
              0.00002,
              true,
              1,
              null,
              false,
              Map.of("vibration", new ScoredRow.Sensor(14.6, 9.6, 0.41, 0, 1, 0.93, 1.2, null)),
              "heavy-load",
              null));
      job.send(
          Channel.ALERTS,
          new Alert(
              Alert.idOf(pump.asset(), hour(300)),
              "plant-a",
              "pump-7",
              Alert.ANOMALY,
              Alert.FIRING,
              null,
              hour(300),
              null,
              hour(300),
              14.2,
              9.8,
              0.00002,
              1,
              List.of(new Alert.Sensor("vibration", "default", 0.93, 14.6, 9.6)),
              null,
              new Alert.Onset(
                  List.of(new Alert.Sensor("vibration", "default", 0.93, 14.6, 9.6)),
                  "heavy-load",
                  null)));
      pump.awaitValue("/alerts", "items.size()", 1);
    }
    database.change(() -> shifts.put(assets.get(pump.asset()), SHIFT));
    database.change(
        () ->
            watchLists.report(
                assets.get(pump.asset()),
                1,
                List.of(new WatchEntry("vibration", "step", hour(290), hour(291), 4.2, 1, true)),
                watchLists.knownOf(List.of())));
    calls(
        "GET /watch-list, PUT /watch-list/{id}/decision, DELETE /watch-list/{id}/decision", ASSET);
  }

  /** An archive is no example, so its parts are sent here. */
  private void exportAndImport() throws IOException {
    calls("GET /sensor-scores.csv, GET /sensor-scores.parquet", ASSET);
    calls("GET /archive", SITE);
    byte[] part = Archives.export(pump.site(), "");
    String route = "POST " + SITE + "/imports";
    JsonNode begun =
        OpenApi.JSON.readTree(
            Archives.post(pump.site(), "?more=true", part).statusCode(202).extract().asString());
    answers.put(route, begun);
    String next = "/%s/parts?more=true&offset=%d".formatted(begun.get("id"), part.length);
    answers.put(
        route + "/{id}/parts",
        OpenApi.JSON.readTree(
            Archives.post(pump.site(), next, part).statusCode(202).extract().asString()));
    calls("GET /imports, GET /imports/{id}, DELETE /imports/{id}", SITE);
  }

  private void joinAType() throws IOException {
    names.put("type", "feed-pump");
    calls("POST /save-as-type, GET /siblings, GET /modes", ASSET);
    calls("GET /machine-types, GET /machine-types/{type}", API);
    assets.change(
        pump.asset(),
        asset -> {
          AlertView view = alertLists.firing(asset).get(0);
          appraisals.put(
              asset,
              view,
              view.appraisal()
                  .inItsFleet(
                      new SharedChange(
                          "feed-pump",
                          "Vibration is above expected on 11 of 12 running machines of the type"
                              + " feed-pump.",
                          11,
                          12),
                      false));
          return asset;
        });
    calls("GET /shared-changes, PUT /shared-changes/{type}/acknowledgement", SITE);
    pump.send("PATCH", "", "{'machineType': null}").statusCode(200);
    calls(
        "PUT /machine-types/{type}, PATCH /machine-types/{type}, DELETE /machine-types/{type}",
        API);
  }

  /** As for receivers, the example's host is replaced by ours before anything is sent. */
  private void raiseOnLoopback() throws IOException {
    calls("PUT /work-order-webhook, GET /work-order-webhook", SITE);
    try (Endpoint system = new Endpoint(0)) {
      system.answers = request -> new Endpoint.Answer(201, Map.of(), "{\"wonum\": \"WO-4711\"}");
      pump.site()
          .send(
              "PUT",
              "/work-order-webhook",
              "{'url': '%s', 'template': '{}', 'numberAt': 'wonum'}".formatted(system.url()))
          .statusCode(200);
      calls("GET /alerts, POST /alerts/{id}/work-order, PUT /alerts/{id}/work-order", ASSET);
      calls("POST /work-order-closings, DELETE /work-order-webhook", SITE);
      calls("GET /alerts/{id}/work-order, DELETE /alerts/{id}/work-order", ASSET);
    }
  }

  /** The example names a host, so it is given ours before anything is sent to it. */
  private void notifyOnLoopback() throws IOException {
    calls(
        "PUT /receivers/{name}, GET /receivers, GET /receivers/{name}, DELETE /receivers/{name}",
        API);
    try (Endpoint endpoint = new Endpoint(0)) {
      Calls receiver = Calls.API.below("/receivers/local");
      receiver.define(
          "{'type': 'webhook', 'url': '%s', 'routes': [{'sites': ['plant-a']}]}"
              .formatted(endpoint.url()));
      names.put("name", "local");
      assets.change(
          pump.asset(),
          asset -> {
            alertLists
                .firing(asset)
                .forEach(
                    open ->
                        alerts.merge(
                            asset,
                            open.alert().resolvedBy(Alert.DELETED, open.alert().peak()),
                            Instant.now()));
            return asset;
          });
      receiver.awaitValue("/deliveries", "items.state", List.of("delivered"));
      calls(
          "POST /receivers/{name}/test, POST /receivers/{name}/retry, GET"
              + " /receivers/{name}/deliveries",
          API);
      answers.put(
          "POST /api/v1/receivers/{name}/retry", answers.get("GET /api/v1/receivers/{name}"));
      receiver.send("DELETE", "", "");
    }
  }

  /** An {@code id} in a path is the one that the latest answer had. */
  private void calls(String routes, String base) throws IOException {
    for (String route : routes.split(", ", -1)) {
      String method = route.substring(0, route.indexOf(' '));
      String template = base + route.substring(route.indexOf(' ') + 1);
      String name = method + " " + template;
      JsonNode operation = api.operations().get(name);
      RequestSpecification request = new Calls(pump.asset(), "", Surroundings.TOKEN).request();
      operation
          .at("/requestBody/content")
          .propertyStream()
          .filter(type -> type.getValue().has("example"))
          .findFirst()
          .ifPresent(
              type -> {
                JsonNode example = type.getValue().get("example");
                request
                    .contentType(type.getKey())
                    .body(
                        (example.isTextual() ? example.asText() : example.toString())
                            .getBytes(UTF_8));
              });
      String path =
          Pattern.compile("\\{(\\w+)}")
              .matcher(template)
              .replaceAll(part -> String.valueOf(names.get(part.group(1))));
      var response =
          request.request(
              method,
              path
                  + (name.matches("GET /api/v1/(assets|alerts.*)")
                      ? "?site=plant-a"
                      : name.endsWith("audit") ? "?order=newest" : ""));
      JsonNode described = operation.path("responses").path(String.valueOf(response.statusCode()));
      assertThat(described.isObject() && response.statusCode() < 300)
          .as("%s answered %d %s", name, response.statusCode(), response.asString())
          .isTrue();
      String type = response.contentType().replaceFirst(";.*", "");
      assertThat(described.path("content").propertyStream().map(Map.Entry::getKey))
          .as(name)
          .containsExactlyElementsOf(type.isEmpty() ? List.of() : List.of(type));
      JsonNode answer =
          type.endsWith("json")
              ? OpenApi.JSON.readTree(response.asString())
              : OpenApi.JSON
                  .getNodeFactory()
                  .textNode(type.startsWith("text") ? response.asString() : "");
      if (answer.isObject()) {
        softly
            .assertThat(api.faults(described.get("content").get(type), answer))
            .as(name)
            .isEmpty();
        Stream.of(answer.path("id"), answer.at("/items/0/id"))
            .filter(JsonNode::isValueNode)
            .findFirst()
            .ifPresent(id -> names.put("id", id.asText()));
      }
      answers.put(name, answer);
    }
  }

  private void record() throws IOException {
    ObjectNode examples = (ObjectNode) OpenApi.JSON.readTree(EXAMPLES.toFile());
    answers.forEach(
        (name, answer) -> {
          if (answer.isObject()) {
            examples.withObjectProperty(name).set("response", shortened(answer));
          } else if (!answer.asText().isEmpty()) {
            examples
                .withObjectProperty(name)
                .put(
                    "response",
                    answer.asText().lines().limit(3).collect(Collectors.joining("\n", "", "\n")));
          }
        });
    String text =
        examples
            .propertyStream()
            .sorted(Map.Entry.comparingByKey())
            .map(example -> "  \"%s\": %s".formatted(example.getKey(), example.getValue()))
            .collect(Collectors.joining(",\n", "{\n", "\n}\n"));
    Files.writeString(
        EXAMPLES,
        text.replaceAll("(?<![0-9a-f])[0-9a-f]{48}(?![0-9a-f])", "SECRET")
            .replaceAll("whsec_[^\"]+", "whsec_SECRET")
            .replaceAll("tcp://127.0.0.1:\\d+", "ssl://m2ad.example:8883"));
  }

  /** With one item in each list of objects. */
  private static JsonNode shortened(JsonNode json) {
    while (json instanceof ArrayNode list && list.size() > 1 && list.get(0).isObject()) {
      list.remove(1);
    }
    json.forEach(OpenApiTest::shortened);
    return json;
  }
}
