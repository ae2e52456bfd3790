package io.m2ad.control;

import static io.m2ad.control.Calls.assertProblem;
import static io.m2ad.control.Calls.hour;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.hasSize;

import io.m2ad.control.platform.broker.BrokerLink;
import io.m2ad.control.platform.config.Settings;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetConfig;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.CalibrationPush;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.MalformedMessageException;
import io.m2ad.protocol.Receipt;
import io.m2ad.protocol.Status;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What operators set and tell, with this test in the place of the job. */
@QuarkusTest
@QuarkusTestResource(Surroundings.class)
class OperatorTest {
  @Inject Settings settings;
  @Inject BrokerLink controlPlane;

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

  /** Sensors "a" and "b"; "b" has a fault in hours 300 to 304. */
  private static String csv(int from, int to) {
    Random random = new Random(from);
    return "time,a,b\n"
        + IntStream.range(from, to)
            .mapToObj(
                t ->
                    hour(t)
                        + ","
                        + random.nextGaussian()
                        + ","
                        + (random.nextGaussian() + (t >= 300 && t < 305 ? 40 : 0))
                        + "\n")
            .collect(Collectors.joining());
  }

  private void trainOn200Rows() {
    pump.upload(csv(0, 200));
    pump.train("{}");
    pump.awaitValue("", "lifecycle.intendedVersion", 1);
  }

  private void raise(int start, int end) {
    job.send(Channel.ALERTS, Peer.firing(start, start).resolvedAt(hour(end)));
    pump.awaitValue("/alerts/alert-" + start, "state", "resolved");
  }

  @Test
  void aSitesPolicyHoldsUnlessTheAssetHasItsOwnAndOnlyAutomaticRebasesSteps() {
    pump.site()
        .send("PUT", "", "{'retraining': {'policy': 'propose', 'every': '30d'}}")
        .statusCode(200);
    pump.site().get("").body("retraining.every", equalTo("PT720H"));
    pump.get("")
        .body("lifecycle.policy", equalTo("propose"))
        .body("retraining.policy", equalTo(null));
    job.awaitLatest(
        Channel.CONFIG,
        AssetConfig.class,
        config -> config.rules().drift() && !config.rules().steps());
    pump.send("PATCH", "", "{'retraining': {'policy': 'automatic'}}")
        .body("lifecycle.policy", equalTo("automatic"));
    job.awaitLatest(Channel.CONFIG, AssetConfig.class, config -> config.rules().steps());
    assertProblem(
        pump.site().send("PUT", "", "{'retraining': {'policy': 'auto'}}"),
        400,
        "retraining.policy");
    assertProblem(new Calls(new AssetId("nowhere", "x")).site().get(""), 404, "no site nowhere");
  }

  @Test
  void weightsArePushedWithoutATrainingAndMustLeaveASensor() {
    trainOn200Rows();
    pump.send("PATCH", "", "{'signals': {'a': {'weight': 0}}}").statusCode(200);
    job.awaitLatest(
        Channel.CALIBRATION,
        CalibrationPush.class,
        push -> push.weights().equals(Map.of("a", 0.0, "b", 1.0)));
    pump.get("/signals")
        .body("items.state", contains("excluded", "live"))
        .body("items.weight", contains(0f, 1f));
    pump.get("/signals?limit=1&cursor=0").body("items.signal", contains("b"));
    assertProblem(pump.send("PATCH", "", "{'ignore': ['b']}"), 400, "nothing is left to score");
    pump.get("/actions").body("items.action", contains("train", "promote", "reweight"));
  }

  @Test
  void aNewSensorIsShownAndJoinsAtTheNextTraining() {
    trainOn200Rows();
    Random random = new Random(1);
    job.sendRows(
        "one",
        200,
        340,
        t ->
            Map.of(
                "a",
                random.nextGaussian(),
                "b",
                random.nextGaussian(),
                "c",
                random.nextGaussian()));
    pump.awaitValue("/signals", "items.state", List.of("live", "live", "new"));
    pump.train("{}");
    pump.awaitValue("", "lifecycle.intendedVersion", 2);
    pump.get("/signals").body("items.role", contains("sensor", "sensor", "sensor"));
  }

  @Test
  void aSourceIsWaitedForAndThenItsLossMayLeaveTheAssetUnjudged() throws MalformedMessageException {
    trainOn200Rows();
    job.send(
        Channel.STATUS,
        new Status(
            "s",
            "pump",
            job.take(Channel.CALIBRATION, CalibrationPush.class).model(),
            null,
            null,
            null,
            null,
            null));
    pump.send("PATCH", "", "{'leastLiveWeight': 0.6}");
    // Neither is declared, so each must be heard once to be waited for.
    job.sendRows("one", 200, 201, t -> Map.of("a", Math.sin(t)));
    job.sendRows("two", 200, 202, t -> Map.of("b", Math.sin(t)));
    job.sendRows("one", 201, 230, t -> Map.of("a", Math.sin(t)));
    pump.awaitValue(
        "/signals", "items.lastSeen", List.of(hour(201).toString(), hour(201).toString()));
    pump.get("/alerts").body("items", hasSize(0));
    pump.send("PATCH", "", "{'sourceTimeout': '0s'}");
    pump.awaitValue("", "state", "cannot-judge");
    pump.get("").body("reason", containsString("50 % of its weight"));
    String id =
        pump.get("/alerts?kind=data-quality&limit=1")
            .body("items.problem.signals", contains(List.of("b")))
            .extract()
            .path("items[0].id");
    pump.get("/alerts?kind=anomaly").body("items", hasSize(0));
    job.awaitLatest(
        Channel.ALERTS, Alert.class, alert -> alert.problem().type().equals("cannot-judge"));
    assertProblem(
        pump.send("PUT", "/alerts/" + id + "/feedback", "{'verdict': 'fault'}"),
        409,
        "feedback is for anomalies");
  }

  @Test
  void aDeclaredSourceIsWaitedForBeforeItsFirstRow() {
    trainOn200Rows();
    pump.send("PATCH", "", "{'sources': ['one', 'two', 'never'], 'sourceTimeout': '1h'}");
    job.sendRows("one", 200, 230, t -> Map.of("a", Math.sin(t)));
    pump.awaitValue("", "lastRow", hour(229).toString());
    // A review that is due comes before this calibration.
    pump.send("PATCH", "", "{'significance': 0.01}");
    job.awaitLatest(
        Channel.CALIBRATION, CalibrationPush.class, push -> push.significance() == 0.01);
    pump.get("/alerts").body("items", hasSize(0));
    job.sendRows("two", 200, 230, t -> Map.of("b", Math.sin(t)));
    job.awaitLatest(Channel.RECEIPT, Receipt.class, receipt -> "two".equals(receipt.source()));
    pump.send("PATCH", "", "{'sourceTimeout': '1s'}");
    pump.awaitValue(
        "/signals", "items.lastSeen", List.of(hour(229).toString(), hour(229).toString()));
    pump.get("/alerts").body("items", hasSize(0));
  }

  @Test
  void feedbackAndMaintenanceDecideWhatATrainingLeavesOut() {
    trainOn200Rows();
    pump.upload(csv(200, 600));
    raise(220, 221);
    raise(240, 242);
    raise(300, 304);
    pump.send("PUT", "/alerts/alert-240/feedback", "{'verdict': 'false-alarm'}")
        .body("feedback", equalTo("false-alarm"));
    pump.send("PUT", "/alerts/alert-300/feedback", "{'verdict': 'fault'}");
    String window = "{'from': '%s', 'to': '%s', 'note': 'belt'}".formatted(hour(10), hour(14));
    int id = pump.send("POST", "/maintenance", window).statusCode(201).extract().path("id");
    pump.send("POST", "/maintenance", window).body("id", equalTo(id));
    pump.train("{}");
    pump.awaitValue("", "lifecycle.intendedVersion", 2);
    pump.get("/trainings")
        .body(
            "items[1].leftOut",
            equalTo(Map.of("alert", 2, "fault", 29, "maintenance", 4, "comparison", 72)));
    pump.get("/models/2")
        .body("comparison.faultsFoundByCandidate", equalTo(1))
        .body("rows", equalTo(600 - 107));
    assertProblem(
        pump.train("{'from': '%s', 'to': '%s'}".formatted(hour(200), hour(360))),
        409,
        "left out are 29 (fault), 2 (alert)");

    pump.send("DELETE", "/maintenance/" + id, "").statusCode(204);
    pump.get("/maintenance").body("items", hasSize(0));
    pump.send("DELETE", "/alerts/alert-300/feedback", "").body("feedback", equalTo(null));
    assertProblem(
        pump.send("POST", "/maintenance", "{'from': '%s'}".formatted(hour(1))),
        400,
        "to: this field is required");
    assertProblem(
        pump.send("POST", "/maintenance", "{'from': '%s', 'to': '%s'}".formatted(hour(2), hour(1))),
        400,
        "is not after");
    assertProblem(
        pump.send("PUT", "/alerts/alert-300/feedback", "{'verdict': 'bad'}"),
        400,
        "fault, false-alarm, new-normal");
    assertProblem(
        pump.send("PUT", "/shifts/1/feedback", "{'verdict': 'fault'}"), 404, "no shift 1");
  }

  @Test
  void aFailedTrainingAndAPinLeaveTheModelInUse() {
    trainOn200Rows();
    assertProblem(pump.post("/models/rollback"), 409, "no version before model 1");
    pump.send("PATCH", "", "{'covariates': ['a', 'b']}");
    pump.train("{}");
    pump.awaitValue("/trainings", "items[1].state", "failed");
    pump.get("/actions")
        .body("items.reason", hasItem(containsString("no model is changed: no signal is left")));
    pump.send("PATCH", "", "{'covariates': null}");
    pump.post("/models/1/pin").body("pinned", equalTo(true));
    pump.train("{'seed': 2}");
    pump.awaitValue("/models", "items.state", List.of("in-use", "proposed"));
    pump.post("/models/2/reject").body("state", equalTo("rejected"));
    assertProblem(pump.post("/models/2/approve"), 409, "is rejected, not proposed");
    pump.post("/models/2/pin").body("state", equalTo("in-use"));
    pump.post("/models/rollback").body("version", equalTo(1));
    pump.post("/models/unpin").body("pinned", equalTo(false));
    job.awaitLatest(
        Channel.CALIBRATION,
        CalibrationPush.class,
        push -> push.model().version() == 1 && push.sequence() == 3);
  }

  @Test
  void aBackTestShowsWhatAChangeWouldRaiseAndStoresNothing() {
    assertProblem(pump.send("POST", "/backtests", "{}"), 409, "no model yet");
    trainOn200Rows();
    pump.upload(csv(200, 400));
    pump.uploadOrders("date\n" + hour(350) + "\n");
    String span = "'from': '" + hour(200) + "'";
    pump.send("POST", "/backtests", "{" + span + "}")
        .body("rows", equalTo(200))
        .body("rowsInTraining", equalTo(0))
        .body("alerts.start", contains(hour(300).toString()))
        .body("alerts[0].topSensors[0].signal", equalTo("b"))
        .body("workOrders.predictive.recall", equalTo(1f));
    pump.send("POST", "/backtests", "{'signals': {'b': {'weight': 0}}, " + span + "}")
        .body("alerts", hasSize(0));
    pump.send("POST", "/backtests", "{'modelVersion': 1, 'threshold': 2}")
        .body("flagged", greaterThan(50))
        .body("significance", greaterThan(0.1f));
    pump.get("/scores").body("items", hasSize(0));
    assertProblem(pump.send("POST", "/backtests", "{'modelVersion': 7}"), 404, "no model 7");
    assertProblem(
        pump.send("POST", "/backtests", "{'threshold': 2, 'significance': 0.01}"),
        400,
        "give one of");
  }

  @Test
  void aRowThatTheJobPassedByIsScoredAsTheModelWouldHave() {
    trainOn200Rows();
    pump.upload(csv(200, 310));
    job.send(Channel.SCORES, Peer.score(306, 1));
    pump.awaitValue("/scores?limit=1000", "items.size()", 107);
    pump.get("/scores?limit=1000")
        .body("items[0].time", equalTo(hour(200).toString()))
        .body("items.findAll { !it.backTested }.time", contains(hour(306).toString()))
        .body("items.find { it.anomalous }.time", equalTo(hour(300).toString()));
    float peak =
        pump.send("POST", "/backtests", "{'to': '%s'}".formatted(hour(306)))
            .extract()
            .path("alerts[-1].score");
    pump.get("/scores?limit=1000").body("items.score.max()", equalTo(peak));
  }

  @Test
  void workOrdersAreImportedOnceAndJudgeTheAlerts() {
    raise(100, 110);
    raise(500, 501);
    IntStream.of(100, 500, 900).forEach(hour -> job.send(Channel.SCORES, Peer.score(hour, 1)));
    pump.awaitValue("/scores", "items.size()", 3);
    String file =
        "WONUM;Asset;Report Date;Work Type;Cost\n1;PUMP;%s;breakdown;5\n2;pump;%s;repair;1\n3;pump;%s;repair;1\n4;pump;2020-01-01;repair;1\n5;crane;2020-01-01;repair;1\n"
            .formatted(hour(172), hour(506), hour(950));
    pump.site()
        .uploadOrders(file)
        .body("added", equalTo(4))
        .body("otherAssets", contains("crane"))
        .body("unusedColumns", contains("Cost"));
    pump.uploadOrders(file).body("added", equalTo(0)).body("replaced", equalTo(4));
    pump.site()
        .get("/work-orders/evaluation")
        .body("workOrders", equalTo(3))
        .body("unmonitored", equalTo(1))
        .body("notJudged.reference", contains("4"))
        .body("notJudged.reason", contains("before-first-score"))
        .body("chance.predictive.beaten", equalTo(false))
        .body(
            "predictive",
            equalTo(
                Map.of(
                    "workOrdersFound",
                    1,
                    "rightAlerts",
                    1,
                    "precision",
                    0.5f,
                    "recall",
                    1 / 3f,
                    "meanLeadDays",
                    3f)))
        .body("detection.precision", equalTo(1f));
    pump.get("/work-orders/evaluation?type=Breakdown").body("predictive.recall", equalTo(1f));
    assertProblem(pump.uploadOrders("time\n2026-01-01\nsoon\n"), 400, "line 3");
    assertProblem(pump.site().uploadOrders("time\n2026-01-01\n"), 400, "a column named asset");
    int id =
        pump.get("/work-orders")
            .body("items.reference", contains("1", "2", "3", "4"))
            .extract()
            .path("items[0].id");
    pump.send("DELETE", "/work-orders/" + id, "").statusCode(204);
    pump.get("/work-orders/evaluation?type=breakdown").body("predictive.recall", equalTo(null));
  }
}
