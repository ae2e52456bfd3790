package io.m2ad.control;

import static io.m2ad.control.Calls.assertProblem;
import static io.m2ad.control.Calls.hour;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.notNullValue;

import io.m2ad.control.alert.Alerts;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.platform.broker.BrokerLink;
import io.m2ad.control.platform.config.Addresses;
import io.m2ad.control.platform.config.Settings;
import io.m2ad.protocol.Activity;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetConfig;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.Condition;
import io.m2ad.protocol.Receipt;
import io.m2ad.protocol.RowsMessage;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** An asset that is described, moved and retired, and what other systems hear of it. */
@QuarkusTest
@QuarkusTestResource(Surroundings.class)
class AssetLifeTest {
  @Inject Settings settings;
  @Inject BrokerLink controlPlane;
  @Inject Assets assets;
  @Inject Alerts alerts;

  private final Calls pump = Calls.atNewSite();
  private final Calls moved = new Calls(new AssetId(Calls.atNewSite().asset().site(), "pump-9"));
  private final Calls other = new Calls(new AssetId(pump.asset().site(), "Pump"));
  private final Calls receiver = Calls.API.below("/receivers/life");
  private final String thither =
      "{'site': '%s', 'asset': 'pump-9'}".formatted(moved.asset().site());

  @BeforeEach
  void define() {
    pump.define(
            "{'description': 'Boiler feed', 'area': 'Boiler house', 'line': 2, 'labels': ['atex'],"
                + " 'equipmentNumber': '10004711'}")
        .statusCode(201);
  }

  @AfterEach
  void removeAll() {
    List.of(receiver, pump, moved, other).forEach(made -> made.send("DELETE", "", ""));
  }

  private Raised raised(Calls asset) {
    return new Raised(asset, assets, alerts);
  }

  private static List<Instant> timesIn(Peer peer) {
    return peer.rows().stream()
        .flatMap(message -> message.rows().stream())
        .map(RowsMessage.Values::time)
        .toList();
  }

  @Test
  void aMovedAssetKeepsItsAlertsAndGetsTheRowsUnderItsOldName() throws Exception {
    pump.upload(Calls.csv(3));
    Alert alert = raised(pump).anomaly(hour(1), 20, "x");
    raised(pump).callsOf(alert).send("PUT", "/feedback", "{'verdict': 'fault', 'cause': 'wear'}");
    try (Peer old = new Peer(settings, controlPlane, pump.asset());
        Peer now = new Peer(settings, controlPlane, moved.asset())) {
      pump.send("POST", "/move", thither)
          .statusCode(200)
          .body("rows", equalTo(3), "area", equalTo("Boiler house"));

      assertProblem(pump.get(""), 404, "has been moved to another site");
      raised(moved)
          .callsOf(alert)
          .get("")
          .body("cause", equalTo("wear"), "asset", equalTo("pump-9"), "state", equalTo("firing"));
      old.awaitLatest(Channel.CONFIG, AssetConfig.class, AssetConfig::saysDeleted);
      now.awaitLatest(Channel.CONDITION, Condition.class, Condition::alerting);

      old.sendRows("gateway", 3, 5, t -> Map.of("x", 1.0 * t));
      assertThat(old.take(Channel.RECEIPT, Receipt.class).rows())
          .hasSize(2)
          .allMatch(Receipt.Entry::wasStored);
      pump.postFile("/rows", "time,x\n%s,7\n".formatted(hour(5))).body("stored", equalTo(1));
      await()
          .atMost(Calls.PATIENCE)
          .untilAsserted(() -> assertThat(timesIn(now)).containsExactly(hour(3), hour(4), hour(5)));
      moved.get("").body("rows", equalTo(6), "formerIds[0].lastRowAt", notNullValue());

      // The job now derives the alert's id from the new name.
      now.send(
          Channel.ALERTS,
          alert.under(moved.asset(), Alert.idOf(moved.asset(), hour(1))).resolvedAt(hour(2)));
      raised(moved).callsOf(alert).awaitValue("", "state", "resolved");

      moved
          .send(
              "POST",
              "/forget-name",
              "{'site': '%s', 'asset': 'pump'}".formatted(pump.asset().site()))
          .statusCode(200);
      old.sendRows("gateway", 6, 7, t -> Map.of("x", 1.0));
      assertThat(old.take(Channel.RECEIPT, Receipt.class).rows())
          .allMatch(Receipt.Entry::wasRefused);
    }
  }

  @Test
  void aMoveNeedsAFreeNameAndBothSites() {
    other
        .define("{}")
        .header("Warning", containsString("there is also the asset pump"))
        .body("namesakes", equalTo(List.of("pump")));
    assertProblem(pump.send("POST", "/move", "{'asset': 'Pump'}"), 409, "already");
    assertProblem(pump.send("POST", "/move", "{'asset': 'a b'}"), 400, "invalid asset name");
    for (Calls one : List.of(pump, moved)) {
      assertProblem(
          pump.with(Calls.token("admin", "'%s'".formatted(one.asset().site())))
              .send("POST", "/move", thither),
          403,
          "");
    }
    pump.get("").statusCode(200);
    moved.site().get("").statusCode(404);
  }

  @Test
  void aNewAssetUnderAnEarlierNameIsItsOwn() {
    pump.send("POST", "/move", thither);
    pump.define("{}").statusCode(201);
    pump.postFile("/rows", Calls.csv(2)).statusCode(200);
    moved.get("").body("rows", equalTo(0), "formerIds", equalTo(List.of()));
  }

  @Test
  void aRetiredAssetLeavesTheFleetAndKeepsItsRecord() {
    pump.upload(Calls.csv(3));
    try (Peer screen = new Peer(settings, controlPlane, pump.asset())) {
      screen.awaitLatest(
          Channel.CONDITION,
          Condition.class,
          condition -> !condition.judged() && !condition.alerting());
      pump.send("PUT", "/retirement", "").body("state", equalTo("retired"), "rows", equalTo(3));
      screen.awaitCleared(Channel.CONDITION);
    }
    pump.site().get("/assets").body("items", equalTo(List.of()));
    pump.site().get("/assets?state=retired").body("items.asset", equalTo(List.of("pump")));
    assertThat(raised(pump).page(Addresses.pathOf(pump.asset()) + "/settings"))
        .contains("Bring it back");
    assertProblem(pump.post("/resume"), 409, "retired");
    pump.send("DELETE", "/retirement", "").body("state", equalTo("waiting-for-rows"));
  }

  @Test
  void itIsFoundAndRoutedByItsProfileAndPeoplesActivityIsPassedOn() throws Exception {
    other.define("{'area': 'Yard'}");
    pump.define("{}").body("line", equalTo("2"));
    for (String query :
        List.of("q=10004711", "q=feed+ATEX", "area=boiler house", "label=atex", "line=2")) {
      pump.site()
          .get("/assets?" + query.replace('+', ' '))
          .body("items.asset", equalTo(List.of("pump")));
    }
    try (Endpoint endpoint = new Endpoint(0);
        Peer subscriber = new Peer(settings, controlPlane, pump.asset())) {
      receiver
          .define(
              "{'type': 'webhook', 'url': '%s', 'topics': ['alerts', 'activity'], 'routes': [{'sites': ['%s'], 'areas': ['boiler house']}]}"
                  .formatted(endpoint.url(), pump.asset().site()))
          .statusCode(201);
      raised(other).anomaly(hour(1), 20, "x");
      Calls alert = raised(pump).callsOf(raised(pump).anomaly(hour(1), 20, "x"));
      assertThat(
              endpoint.awaitAtLeast(1).get(0).json().at("/data/machine/equipmentNumber").asText())
          .isEqualTo("10004711");

      alert.send("PUT", "/acknowledgement", "");
      alert.send("PUT", "/acknowledgement", "");
      alert.send("PUT", "/feedback", "{'verdict': 'fault', 'cause': 'wear'}");
      alert.send("POST", "/comments", "{'text': 'Ordered'}");

      assertThat(endpoint.awaitAtLeast(4))
          .extracting(request -> request.json().path("type").asText())
          .containsExactly(
              "io.m2ad.alert.firing",
              "io.m2ad.alert.acknowledged",
              "io.m2ad.alert.judged",
              "io.m2ad.alert.commented");
      assertThat(subscriber.take(Channel.ACTIVITY, Activity.class).type())
          .isEqualTo("acknowledged");
      assertThat(subscriber.take(Channel.ACTIVITY, Activity.class))
          .extracting(Activity::by, Activity::cause)
          .containsExactly("admin", "wear");
      assertThat(subscriber.take(Channel.ACTIVITY, Activity.class).text()).isEqualTo("Ordered");
    }
  }

  @Test
  void aPlainDateIsADayAtTheSite() {
    pump.upload(Calls.csv(72));
    assertProblem(pump.site().define("{'timeZone': 'Berlin'}"), 400, "not a time zone");
    pump.site().define("{'timeZone': 'Europe/Berlin'}").statusCode(200);
    pump.site().define("{}").body("timeZone", equalTo("Europe/Berlin"));

    pump.get("/history?from=2026-03-02&to=2026-03-03")
        .body("items.size()", equalTo(24), "items[0].time", equalTo(hour(23).toString()));
    pump.send("POST", "/maintenance", "{'from': '2026-03-02', 'to': '2026-03-03'}")
        .body("from", equalTo(hour(23).toString()));
    assertProblem(pump.get("/scores?from=2026-02-30"), 400, "or a date such as");
    pump.site().get("/reports/schedule").body("zone", equalTo("Europe/Berlin"));
  }

  @Test
  void aFormulaIsCheckedAgainstTheAssetsSignals() {
    pump.upload(Calls.csv(3));
    assertProblem(
        pump.send("PATCH", "", "{'computed': {'y': 'z * 2'}}"),
        400,
        "computed.y: pump has no signal \"z\"");
    assertProblem(pump.send("PATCH", "", "{'computed': {'y': 'x *'}}"), 400, "computed.y");
    pump.send("PATCH", "", "{'computed': {'y': 'x * 2'}}").statusCode(200);
    pump.send("POST", "/signals/rename?apply=true", "{'signal': 'x', 'to': 'x 1'}").statusCode(200);

    pump.get("").body("computed.y", equalTo("[x 1] * 2"));
    pump.get("/history/inspection").body("signals.signal", equalTo(List.of("x 1", "y")));
    assertThat(raised(pump).page(Addresses.pathOf(pump.asset()) + "/signals"))
        .contains("[x 1] * 2");
  }
}
