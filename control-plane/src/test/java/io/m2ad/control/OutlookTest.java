package io.m2ad.control;

import static io.m2ad.control.Calls.assertProblem;
import static io.m2ad.control.Calls.hour;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.hasSize;

import com.fasterxml.jackson.databind.JsonNode;
import io.m2ad.control.alert.Alerts;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.SignalCatalog;
import io.m2ad.control.asset.SignalNames;
import io.m2ad.control.history.Scores;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.ScoredRow;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * An alert's similar faults and its time to limit. Scores and alerts are stored as the job's are.
 */
@QuarkusTest
@QuarkusTestResource(Surroundings.class)
class OutlookTest {
  private static final List<String> SENSORS = List.of("bearing", "flow", "current");
  private static final String FOUND =
      "{'verdict': 'fault', 'component': ' Drive end ', 'cause': 'No <b>grease</b>', 'action':"
          + " 'Greased'}";

  @Inject Assets assets;
  @Inject SignalCatalog signalCatalog;
  @Inject Scores scores;
  @Inject Alerts alerts;

  private final Calls pump = Calls.atNewSite();
  private final Calls sibling = new Calls(new AssetId(pump.asset().site(), "pump-2"));
  private final Calls receiver = Calls.API.below("/receivers/outlook");

  @AfterEach
  void removeAll() {
    List.of(receiver, pump, sibling).forEach(made -> made.send("DELETE", "", ""));
  }

  /** Each sensor should read 50. The first is off by so much, and a row is flagged from 3 on. */
  private void score(
      Calls machine, List<String> sensors, int from, int to, IntToDoubleFunction off) {
    if (assets.find(machine.asset()).isEmpty()) {
      machine.define("{}");
    }
    assets.change(
        machine.asset(),
        asset -> {
          SignalNames names = signalCatalog.of(asset);
          for (int t = from; t < to; t++) {
            Map<String, ScoredRow.Sensor> row = new HashMap<>();
            for (String sensor : sensors) {
              boolean first = sensor.equals(sensors.get(0));
              double observed = 50 + 0.2 * Math.sin(2.0 * t) + (first ? off.applyAsDouble(t) : 0);
              row.put(
                  sensor, new ScoredRow.Sensor(observed, 50, 0, 0, 1, first ? 1 : 0, 1.0, null));
            }
            boolean flagged = Math.abs(off.applyAsDouble(t)) >= 3;
            scores.add(
                asset,
                new ScoredRow(
                    asset.id().site(),
                    asset.id().asset(),
                    hour(t),
                    flagged ? 20 : 1,
                    10,
                    0.5,
                    flagged,
                    1,
                    null,
                    false,
                    row),
                names);
          }
          return asset;
        });
  }

  private static Alert firing(Calls machine, int start) {
    return new Alert(
        "alert-" + start,
        machine.asset().site(),
        machine.asset().asset(),
        Alert.ANOMALY,
        Alert.FIRING,
        null,
        hour(start),
        null,
        hour(start),
        20,
        10,
        0.5,
        1,
        List.of(new Alert.Sensor("bearing", "default", 1, 53, 50)),
        null);
  }

  private void report(Calls machine, Alert alert) {
    assets.change(
        machine.asset(),
        asset -> {
          alerts.merge(asset, alert, Instant.now());
          return asset;
        });
  }

  /** Gives the calls below its alert, once that can be compared. */
  private Calls fault(Calls machine, List<String> sensors, int from, int rows, double off) {
    score(machine, sensors, from, from + rows, t -> off);
    report(machine, firing(machine, from).resolvedBy(Alert.RECOVERED, hour(from + rows - 1)));
    Calls alert = machine.below("/alerts/alert-" + from);
    alert.awaitValue("", "similar != null", true);
    return alert;
  }

  private static String page(Calls alert) {
    return new Calls(alert.asset(), alert.base().replace("/api/v1", ""), alert.token())
        .get("")
        .statusCode(200)
        .extract()
        .asString();
  }

  private static JsonNode sent(Endpoint endpoint, String type) {
    return await()
        .atMost(Calls.PATIENCE)
        .until(
            () ->
                endpoint.requests.stream()
                    .map(Endpoint.Request::json)
                    .filter(event -> event.path("type").asText().equals(type))
                    .findFirst(),
            event -> event.isPresent())
        .orElseThrow()
        .get("data");
  }

  private void notify(Endpoint endpoint) {
    receiver
        .define(
            "{'type': 'webhook', 'url': '%s', 'routes': [{'sites': ['%s']}]}"
                .formatted(endpoint.url(), pump.asset().site()))
        .statusCode(201);
  }

  @Test
  void aConfirmedFaultIsListedWithWhatWasFoundUntilItsVerdictIsTakenBack() {
    Calls earlier = fault(pump, SENSORS, 0, 100, 6);
    Calls opposite = fault(pump, SENSORS, 200, 10, -6);
    Calls again = fault(sibling, SENSORS, 300, 10, 5);
    again.get("").body("similar", hasSize(0));
    assertThat(page(again)).contains("Nothing similar");

    earlier
        .send("PUT", "/feedback", FOUND)
        .body("component", equalTo("Drive end"))
        .body("similar", hasSize(0));
    opposite.send("PUT", "/feedback", "{'verdict': 'fault', 'cause': 'A loose probe'}");
    again
        .get("")
        .body("similar.cause", contains("No <b>grease</b>"))
        .body("similar.action", contains("Greased"))
        .body("similar.asset", contains("pump"));
    assertThat(Duration.parse(again.get("").extract().path("similar[0].timeLeft")).toHours())
        .isBetween(87L, 93L);
    assertThat(page(again)).contains("No &lt;b&gt;grease", "Greased", "4 days");
    sibling.get("/alerts").body("items[0].similar.id", contains("alert-0"));
    Calls.API
        .get("/alerts.csv?site=" + pump.asset().site())
        .body(containsString("Drive end,No <b>grease</b>,Greased"));

    earlier.send("PUT", "/feedback", "{'verdict': 'false-alarm', 'cause': 'A test run'}");
    again.get("").body("similar", hasSize(0));
    earlier.send("PUT", "/feedback", FOUND);
    earlier.send("DELETE", "/feedback", "").body("cause", equalTo(null));
    again.get("").body("similar", hasSize(0));
  }

  @Test
  void aPatternOutlivesItsScoresAndItsSignalsNamesButNotItsAsset() {
    Calls earlier = fault(pump, SENSORS, 0, 20, 6);
    assets.change(pump.asset(), scores::deleteAll);
    earlier.send("PUT", "/feedback", FOUND);
    pump.send("POST", "/signals/rename?apply=true", "{'signal': 'bearing', 'to': 'de'}")
        .statusCode(200);

    Calls renamed = fault(pump, List.of("de", "flow", "current"), 100, 5, 5);
    renamed.get("").body("similar.id", contains("alert-0"));
    renamed.send("PUT", "/feedback", "{'verdict': 'false-alarm'}");
    Calls beside = fault(sibling, SENSORS, 200, 5, 5);
    beside.get("").body("similar.id", contains("alert-0"));
    beside.send("PUT", "/feedback", FOUND);
    renamed.get("").body("similar", hasSize(2));

    pump.send("DELETE", "", "");
    beside.get("").body("similar", hasSize(0));
  }

  @Test
  void anotherSiteOrAnotherKindOfMachineIsNoSibling() {
    Calls elsewhere = Calls.atNewSite();
    fault(elsewhere, SENSORS, 0, 5, 6).send("PUT", "/feedback", FOUND);
    fault(sibling, List.of("bearing", "speed", "wind"), 0, 5, 6).send("PUT", "/feedback", FOUND);

    fault(pump, SENSORS, 0, 5, 6)
        .with(Calls.token("viewer", "'%s'".formatted(pump.asset().site())))
        .get("")
        .body("similar", hasSize(0));
    elsewhere.send("DELETE", "", "");
  }

  @Test
  void badNotesAreRefusedAndThoseThatStandAreKept() {
    Calls alert = fault(pump, SENSORS, 0, 5, 6);
    alert.send("PUT", "/feedback", FOUND);

    assertProblem(
        alert.send(
            "PUT", "/feedback", "{'verdict': 'fault', 'cause': '%s'}".formatted("x".repeat(4001))),
        400,
        "cause: has 4001 characters");
    assertProblem(alert.send("PUT", "/feedback", "{'cause': 'wear'}"), 400, "verdict");
    assertProblem(
        alert.with(Calls.token("viewer", "")).send("PUT", "/feedback", "{'verdict': 'fault'}"),
        403,
        "operator");
    alert.get("").body("action", equalTo("Greased"));
  }

  @Test
  void wearIsDatedWhileItHasALimitAndPeopleAreTold() throws IOException {
    fault(sibling, SENSORS, 0, 100, 6).send("PUT", "/feedback", FOUND);
    pump.define("{'signals': {'bearing': {'unit': 'K', 'limits': {'tripAbove': 70}}}}");
    IntToDoubleFunction wear = t -> Math.max(0, t - 100) / 10.0;
    Calls alert = pump.below("/alerts/alert-130");
    try (Endpoint endpoint = new Endpoint(0)) {
      notify(endpoint);
      score(pump, SENSORS, 0, 200, wear);
      report(pump, firing(pump, 130));

      JsonNode fired = sent(endpoint, "io.m2ad.alert.firing");
      assertThat(fired.at("/similar/0/action").asText()).isEqualTo("Greased");
      assertThat(hour(299))
          .isBetween(
              Instant.parse(fired.at("/timeToLimit/earliest").asText()),
              Instant.parse(fired.at("/timeToLimit/latest").asText()));
    }
    assertThat(page(alert)).contains("its trip limit of 70 K");

    score(pump, SENSORS, 200, 220, wear);
    alert.awaitValue("", "timeToLimit.asOf", hour(219).toString());
    pump.define("{}");
    alert.awaitValue("", "timeToLimit", null);
    pump.define("{'signals': {'bearing': {'limits': {'warningAbove': 68}}}}");
    alert.awaitValue("", "timeToLimit?.limit", "warningAbove");
    report(pump, firing(pump, 130).resolvedAt(hour(219)));
    alert.get("").body("timeToLimit", equalTo(null));
  }
}
