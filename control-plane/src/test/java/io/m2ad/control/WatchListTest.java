package io.m2ad.control;

import static io.m2ad.control.Calls.assertProblem;
import static io.m2ad.control.Calls.hour;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.hasSize;

import io.m2ad.control.asset.Assets;
import io.m2ad.control.model.WatchLists;
import io.m2ad.control.platform.broker.BrokerLink;
import io.m2ad.control.platform.config.Settings;
import io.m2ad.control.platform.store.Database;
import io.m2ad.core.baseline.Change;
import io.m2ad.core.baseline.Change.Course;
import io.m2ad.core.estimate.Conditions;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetConfig;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.LevelChange;
import io.m2ad.protocol.ModelRef;
import io.m2ad.protocol.ScoredRow;
import io.m2ad.protocol.SetAside;
import io.m2ad.protocol.Status;
import io.m2ad.protocol.WatchEntry;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What an asset shows of modes and wear, with this test in the place of the job. */
@QuarkusTest
@QuarkusTestResource(Surroundings.class)
class WatchListTest {
  @Inject Settings settings;
  @Inject BrokerLink controlPlane;
  @Inject Database database;
  @Inject Assets assets;
  @Inject WatchLists watchLists;

  private final Calls pump = Calls.atNewSite();
  private Peer job;

  @BeforeEach
  void connect() {
    job = new Peer(settings, controlPlane, pump.asset());
    pump.define("{}");
  }

  @AfterEach
  void disconnect() {
    job.close();
  }

  private ModelRef train(int version, int rows) {
    pump.upload(Calls.csv(rows));
    pump.train("{}").statusCode(202);
    pump.awaitValue("/models", "items.size()", version);
    return new ModelRef(version, pump.get("/models/" + version).extract().path("sha256"));
  }

  private void report(ModelRef model, Change... changes) {
    job.send(
        Channel.STATUS,
        new Status("s", "pump", model, null, null, null, null, null)
            .with(List.of(changes), Conditions.UNKNOWN));
  }

  private String page(String rest) {
    return new Calls(
            pump.asset(), "/sites/" + pump.asset().site() + "/assets/pump", Surroundings.TOKEN)
        .get(rest)
        .statusCode(200)
        .extract()
        .asString();
  }

  private Alert alert() {
    return new Alert(
        "worn",
        pump.asset().site(),
        "pump",
        Alert.ANOMALY,
        Alert.FIRING,
        null,
        hour(170),
        null,
        hour(180),
        20,
        10,
        0.5,
        1,
        List.of(
            new Alert.Sensor("x", "default", 0.95, 3, 2),
            new Alert.Sensor("y", "default", 0.05, 1, 1)),
        null,
        new Alert.Onset(
            List.of(new Alert.Sensor("first-to-move", "default", 1, 2.2, 2)), "heavy-load", null));
  }

  @Test
  void eachEntryIsDecidedOnAloneUntilItHasGrownByHalf() {
    ModelRef model = train(1, 160);
    Change step = new Change("x", Course.STEP, hour(170), hour(171), 2, 1, true);
    Change drift = new Change("y", Course.DRIFT, hour(170), hour(171), 1, 1, true);
    report(model, step, drift, new Change("z", Course.WEAR, hour(170), hour(171), 1, 1, false));
    pump.awaitValue("/watch-list", "items.status", List.of("open", "open", "open"));
    List<String> paths =
        pump.get("/watch-list").extract().<List<String>>path("items.id").stream()
            .map(id -> "/watch-list/" + id + "/decision")
            .toList();

    pump.send("PUT", paths.get(0), "{'status': 'accepted', 'note': 'a new probe'}")
        .body("decision.note", equalTo("a new probe"));
    pump.send("PUT", paths.get(2), "{'status': 'watching'}").statusCode(200);
    assertProblem(pump.send("PUT", paths.get(2), "{'status': 'accepted'}"), 409, "raises an alert");
    pump.get("").body("watchList.signal", contains("y", "z"));
    pump.get("/watch-list").body("items.status", contains("accepted", "open", "watching"));
    assertThat(page("/watch-list")).contains("a new probe", "Keep watching");

    report(model, step, new Change("z", Course.WEAR, hour(170), hour(190), 1.6, 1, false));
    pump.awaitValue("/watch-list", "items.status", List.of("accepted", "open"));
    assertProblem(
        pump.send("PUT", paths.get(1), "{'status': 'accepted'}"), 404, "may have gone away");
    pump.send("DELETE", paths.get(0), "").body("status", equalTo("open"));
    pump.get("").body("watchList.signal", contains("x", "z"));
  }

  @Test
  void anEntryOutlastsTheModelThatLearnsItUntilAPersonAcceptsIt() {
    ModelRef first = train(1, 160);
    Change step = new Change("x", Course.STEP, hour(170), hour(171), -2.5, 2, true);
    report(first, step);
    pump.awaitValue("", "watchList.signal", List.of("x"));
    assertThat(page(""))
        .contains("2.5 below expected", "A step", "It raises no alert", "accept-watched");

    report(train(2, 200), new Change("y", Course.WEAR, hour(210), hour(220), 1, 1, false));
    pump.awaitValue("", "watchList.signal", List.of("y", "x"));
    pump.get("")
        .body("watchList.learnt", contains(false, true))
        .body("watchList.modelVersion", contains(2, 1));
    assertThat(page("")).contains("measured against model 1", "Wear: it has grown");
    pump.request()
        .contentType("application/json")
        .body(pump.get("").extract().asString())
        .put()
        .then()
        .statusCode(200);
    List<WatchEntry> kept = database.read(() -> watchLists.newest(assets.get(pump.asset()), 1));
    assertThat(kept).containsExactly(WatchEntry.of(step));

    pump.post("/level-changes/accept").statusCode(200);
    pump.get("").body("watchList.signal", contains("y"));
    assertThat(page("")).doesNotContain("accept-watched");
  }

  @Test
  void whatIsWatchedStaysWhileTheAssetIsSetAside() {
    ModelRef model = train(1, 160);
    List<LevelChange> levels = List.of(new LevelChange("x", hour(170), -2.5, 2));
    Change step = new Change("x", Course.STEP, hour(170), hour(171), -2.5, 2, true);
    job.send(
        Channel.STATUS,
        new Status("s", "pump", model, null, null, null, null, levels)
            .with(List.of(step), Conditions.UNKNOWN));
    SetAside aside = new SetAside(hour(180), "a fault");
    job.send(
        Channel.STATUS,
        new Status("s", "pump", model, null, null, null, null, null, null, null, null, aside));
    pump.awaitValue("", "state", "set-aside");
    pump.get("").body("watchList.signal", contains("x")).body("levelChanges.signal", contains("x"));

    report(model);
    pump.awaitValue("", "state", "monitoring");
    pump.get("").body("watchList", hasSize(0)).body("levelChanges", hasSize(0));
  }

  @Test
  void aNewNormalAcceptsItsAlertsLeadingSensorsUntilItIsTakenBack() {
    report(
        train(1, 160),
        new Change("x", Course.SETTLING, hour(170), hour(170), 1, 1, false),
        new Change("y", Course.DRIFT, hour(165), hour(165), 1, 1, true));
    job.send(Channel.ALERTS, alert());
    pump.awaitValue("/alerts", "items.id", List.of("worn"));
    pump.awaitValue("", "watchList.signal", List.of("x", "y"));
    pump.send("PUT", "/alerts/worn/feedback", "{'verdict': 'new-normal'}").statusCode(200);
    pump.get("").body("watchList.signal", contains("y"));
    pump.send("PUT", "/alerts/worn/feedback", "{'verdict': 'fault'}").statusCode(200);
    pump.get("").body("watchList.signal", contains("x", "y"));
  }

  @Test
  void anAlertsPageSaysWhatWasKnownWhenItFired() {
    job.send(Channel.ALERTS, alert());
    pump.awaitValue("/alerts", "items.onset.mode", List.of("heavy-load"));
    assertThat(page("/alerts/worn"))
        .contains("running at heavy load when it fired")
        .containsSubsequence(
            "At its worst</h2>", "50 % above", "When it fired", "first-to-move", "10 % above");
  }

  @Test
  void aScoresConditionsAndBandsAreStoredAndShown() {
    job.send(
        Channel.SCORES,
        new ScoredRow(
            "s",
            "pump",
            hour(0),
            1,
            10,
            0.5,
            false,
            1,
            null,
            false,
            Map.of(
                "x",
                new ScoredRow.Sensor(3, 2, 0, 1, 1, 1, 0.25, Map.of("estimate", 1.0)),
                "y",
                new ScoredRow.Sensor(1, 1, 0, 0, 1, 0)),
            "light-load",
            List.of("air", "load")));
    pump.awaitValue("/scores", "items.mode", List.of("light-load"));
    pump.get("/scores")
        .body("items[0].sensors.x.band", equalTo(0.25f))
        .body("items[0].sensors.y.band", equalTo(null));
    pump.get("/plots").body("sensors[0].high", contains(3.25f)).body("sensors[1].high", hasSize(0));
    pump.get("/scores.csv").body(containsString(",x,1,,light-load,air|load"));
    pump.get("").body("mode", equalTo("light-load")).body("unseen", contains("air", "load"));
    assertThat(page("")).contains("running at light load", "Conditions not seen before: air, load");
  }

  @Test
  void aDirectionReachesTheJobAndABackTestWithNoTraining() {
    train(1, 160);
    pump.upload("time,x\n" + hour(160) + ",40\n" + hour(161) + ",40\n");
    String span = "{'from': '%s'}".formatted(hour(160));
    pump.send("POST", "/backtests", span).body("alerts", hasSize(1));

    pump.send("PATCH", "/signals", "{'signals': {'x': {'direction': 'fall'}}}")
        .body("items.settings.direction", contains("fall"));
    job.awaitLatest(
        Channel.CONFIG,
        AssetConfig.class,
        config -> Map.of("x", "fall").equals(config.rules().directions()));
    pump.send("POST", "/backtests", span).body("alerts", hasSize(0));
    pump.get("/trainings").body("items", hasSize(1));
    Calls.assertProblem(
        pump.send("PATCH", "/signals", "{'signals': {'x': {'direction': 'up'}}}"),
        400,
        "rise, fall, both");
  }

  @Test
  void aModelWithNoEstimatorAsksForATrainingUnlessThePaperIsWanted() {
    train(1, 160);
    pump.awaitValue("", "lifecycle.intendedVersion", 1);
    pump.get("").body("advice", equalTo(null));
    database.change(
        () ->
            database.execute(
                "UPDATE models SET has_estimator = FALSE WHERE asset_id = ?",
                assets.get(pump.asset()).key()));
    pump.get("").body("advice", containsString("a new training would see more"));
    assertThat(page("")).contains("a new training would see more");
    pump.send("PATCH", "", "{'preset': 'paper'}").body("advice", equalTo(null));
  }
}
