package io.m2ad.control;

import static io.m2ad.control.Calls.assertProblem;
import static io.m2ad.control.Calls.hour;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.hasSize;

import io.m2ad.control.alert.Alerts;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.SignalCatalog;
import io.m2ad.control.asset.SignalNames;
import io.m2ad.control.history.Scores;
import io.m2ad.lifecycle.dropout.Trouble;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.ScoredRow;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Descriptions, sentences, priorities and health. The test stores what the job would have sent. */
@QuarkusTest
@QuarkusTestResource(Surroundings.class)
class ReadingAnAlertTest {
  private static final String TAGS =
      "Tag,Description,Unit,Component,HH\n"
          + "tt_104,Gearbox bearing,°C,Gearbox,95\n"
          + "PT_9,Elsewhere,bar,,\n";

  @Inject Assets assets;
  @Inject Alerts alerts;
  @Inject Scores scores;
  @Inject SignalCatalog signalCatalog;

  private final Calls pump = Calls.atNewSite();

  @BeforeEach
  void define() {
    define(pump);
  }

  private static void define(Calls asset) {
    asset.define("{'silentAfter': '0s'}");
    asset
        .upload("time,TT_104,oil\n%s,60,45\n%s,61,46\n".formatted(hour(0), hour(1)))
        .statusCode(200);
  }

  private Calls sibling(String name) {
    Calls other = new Calls(new AssetId(pump.asset().site(), name));
    define(other);
    return other;
  }

  private void change(Calls calls, Consumer<Asset> work) {
    assets.changeIfThere(assets.get(calls.asset()).key(), work);
  }

  /** The threshold is reached at an error of 3. {@code mode} may also be why the rows are quiet. */
  private void score(int from, int to, String mode, IntToDoubleFunction error) {
    change(
        pump,
        asset -> {
          SignalNames names = signalCatalog.of(asset);
          for (int t = from; t < to; t++) {
            double load = 5 * Math.sin(t / 4.0);
            double off = error.applyAsDouble(t);
            scores.add(
                asset,
                mode.equals("maintenance")
                    ? ScoredRow.ofQuiet(asset.id(), hour(t), 3, 1, mode, false)
                    : new ScoredRow(
                        "s",
                        "pump",
                        hour(t),
                        off,
                        3,
                        0.5,
                        off > 3,
                        1,
                        null,
                        false,
                        Map.of(
                            "TT_104",
                                new ScoredRow.Sensor(
                                    60 + load + off, 60 + load, 0, 0, 1, 1, 1.0, null),
                            "oil",
                                new ScoredRow.Sensor(45 + load, 45 + load, 0, 0, 1, 0, 1.0, null)),
                        mode,
                        null),
                names);
          }
          assets.noteStatus(asset, 1, 1, hour(to - 1));
        });
  }

  private Alert fire(Calls calls, int start, double severity) {
    AssetId id = calls.asset();
    Alert alert =
        new Alert(
            "worn",
            id.site(),
            id.asset(),
            Alert.ANOMALY,
            Alert.FIRING,
            null,
            hour(start),
            null,
            hour(start),
            3 * severity,
            3,
            0,
            1,
            List.of(new Alert.Sensor("TT_104", "default", 1, 63.3, 60)),
            null);
    change(calls, asset -> alerts.merge(asset, alert, hour(start)));
    return alert;
  }

  private String page(String path) {
    return new Calls(pump.asset(), "", Surroundings.TOKEN)
        .get(path)
        .statusCode(200)
        .extract()
        .asString();
  }

  @Test
  void aTagListIsPreviewedAndThenDescribesTheSignalsThatItNames() {
    Calls fan = sibling("fan");
    pump.postFile("/tag-list", TAGS, "preview", "true")
        .body("signals.signal", contains("TT_104"))
        .body("skipped", equalTo(1));
    pump.get("").body("signals", equalTo(Map.of()));

    pump.site().postFile("/tag-list", TAGS).body("changed", equalTo(2));
    fan.get("").body("signals.TT_104.limits.tripAbove", equalTo(95f));
    assertProblem(
        pump.site().postFile("/tag-list", "asset,tag,unit,H\nPump,oil,K,\nfan,TT_104,,99\n"),
        400,
        "limits that fan has already");
    assertProblem(pump.postFile("/tag-list", "tag,unit\noil,K\nOIL,°C\n"), 400, "lines 2 and 3");
    pump.get("/signals").body("items.unit", contains("°C", null));

    pump.request()
        .contentType("application/json; charset=utf-8")
        .body(pump.get("").extract().asByteArray())
        .put()
        .then()
        .statusCode(200);
    pump.send("POST", "/signals/rename?apply=true", "{'signal': 'TT_104', 'to': 'bearing'}");
    pump.postFile("/tag-list", TAGS).body("unchanged", equalTo(1)).body("changed", equalTo(0));
    assertThat(page("/sites/" + pump.asset().site() + "/assets/pump/signals?edit=bearing"))
        .contains("value=\"Gearbox bearing\"", "value=\"95\"");
    pump.get("/trainings").body("items", hasSize(0));
  }

  @Test
  void anAlertFollowsItsScoresAndItsSignalsDescriptions() {
    IntToDoubleFunction wear = t -> Math.max(0, t - 300) / 30.0;
    score(0, 400, "heavy-load", wear);
    Alert alert = fire(pump, 399, 1.1);
    score(400, 517, "heavy-load", wear);
    pump.awaitValue("/alerts/worn", "asOf", hour(516).toString());
    pump.postFile("/tag-list", TAGS);

    String sentence =
        "Gearbox bearing is 7.2 °C above expected at this load, and has risen for 9 days.";
    pump.get("/alerts/worn")
        .body("sentence", equalTo(sentence))
        .body("priority", equalTo("high"))
        .body("diagnosis.source", equalTo("machine"));
    assertThat(page("/?q=" + pump.asset().site())).contains(sentence, "priority-high");
    assertThat(page("/sites/" + pump.asset().site() + "/assets/pump/alerts/worn"))
        .contains(sentence, "it is getting worse", "Probably the machine");

    score(517, 600, "stopped", t -> 0);
    pump.awaitValue("/alerts/worn", "asOf", hour(599).toString());
    pump.send("PATCH", "", "{'criticality': 'high'}").body("criticality", equalTo("high"));
    pump.get("/alerts?leastPriority=urgent")
        .body("items.sentence", contains(containsString("when the machine last ran")));

    change(pump, asset -> alerts.merge(asset, alert.resolvedAt(hour(516)), Instant.now()));
    pump.send("PATCH", "", "{'criticality': 'low', 'signals': {'TT_104': {'displayName': null}}}");
    pump.send("POST", "/signals/rename?apply=true", "{'signal': 'TT_104', 'to': 'bearing'}");
    pump.awaitValue("/alerts/worn", "sentence", "bearing was 7.2 °C above expected at its worst.");
    pump.get("/alerts/worn").body("priority", equalTo("urgent"));
  }

  @Test
  void healthHoldsAtRestAndIsAbsentWhileNothingIsJudged() {
    pump.get("").body("health", equalTo(null));
    score(0, 2, "running", t -> 6 * t);
    score(2, 4, "stopped", t -> 0);
    pump.get("").body("health.figure", equalTo(50)).body("health.resting", equalTo(true));

    score(5, 6, "maintenance", t -> 0);
    pump.get("/health")
        .body("now", equalTo(null))
        .body("points.figure", equalTo(Arrays.asList(100, 50, 50, 50, null, null)))
        .body("points.resting", contains(false, false, true, true, false, false));

    score(6, 12, "running", t -> 0);
    pump.site().get("/assets").body("items.health.grade", contains("good"));
    pump.get("/health?points=2&from=" + hour(2)).body("points.figure", contains(50, 50));
    assertThat(page("/sites/" + pump.asset().site() + "/assets/pump"))
        .contains("health-good", "held at rest");

    pump.post("/pause").body("health", equalTo(null));
    pump.post("/resume").body("health.figure", equalTo(100));
    pump.upload("time,oil\n%s,45\n".formatted(hour(30)));
    pump.get("").body("health", equalTo(null));
  }

  @Test
  void theFleetIsOrderedByWhatNeedsAPersonOnlyIfThatIsAskedFor() {
    Calls blind = sibling("blind");
    change(
        blind,
        asset ->
            alerts.report(
                asset,
                new Trouble(Trouble.Type.SET_ASIDE, hour(1), List.of(), "a fault"),
                null,
                Instant.now()));
    fire(sibling("slight"), 1, 1.1);
    Calls bad = sibling("bad");
    fire(bad, 1, 5);

    pump.site().get("/assets").body("items.asset", contains("pump", "blind", "slight", "bad"));
    pump.site()
        .get("/assets?order=attention")
        .body("items.asset", contains("bad", "blind", "slight", "pump"))
        .body("items.priority", contains("high", "medium", "low", null));
    bad.send("PUT", "/alerts/worn/acknowledgement", "");
    String next = pump.site().get("/assets?order=attention&limit=2").extract().path("next");
    pump.site()
        .get("/assets?order=attention&cursor=" + next)
        .body("items.asset", contains("bad", "pump"));
  }

  @Test
  void aReceiverThatChoosesByPriorityHearsOfTheRiseAndOfTheEnd() throws IOException {
    Calls pager = Calls.API.below("/receivers/pager");
    try (Endpoint endpoint = new Endpoint(0)) {
      pager
          .define(
              "{'type': 'webhook', 'url': '%s', 'routes': [{'sites': ['%s'], 'leastPriority': 'high'}]}"
                  .formatted(endpoint.url(), pump.asset().site()))
          .statusCode(201);
      Alert alert = fire(pump, 1, 1.1);
      pager.get("").body("waiting", equalTo(0));

      pump.send("PATCH", "/signals", "{'signals': {'TT_104': {'limits': {'tripAbove': 63}}}}");
      endpoint.awaitAtLeast(1);
      pump.send("PATCH", "/signals", "{'signals': {'TT_104': {'limits': null}}}");
      pump.get("/alerts/worn").body("priority", equalTo("low"));
      change(pump, asset -> alerts.merge(asset, alert.resolvedAt(hour(1)), hour(2)));

      assertThat(endpoint.awaitAtLeast(2))
          .extracting(
              sent ->
                  sent.json().at("/data/state").asText()
                      + " "
                      + sent.json().at("/data/priority").asText())
          .containsExactly("firing urgent", "resolved urgent");
    } finally {
      pager.send("DELETE", "", "");
    }
  }
}
