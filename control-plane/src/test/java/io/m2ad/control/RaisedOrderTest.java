package io.m2ad.control;

import static io.m2ad.control.Calls.assertProblem;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.notNullValue;

import io.m2ad.control.alert.Alerts;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.platform.config.Addresses;
import io.m2ad.control.platform.store.Database;
import io.m2ad.protocol.Alert;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.response.ValidatableResponse;
import jakarta.inject.Inject;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Work orders that are raised from alerts, with an endpoint in the place of the maintenance system.
 */
@QuarkusTest
@QuarkusTestResource(Surroundings.class)
class RaisedOrderTest {
  private static final Endpoint.Answer MADE =
      new Endpoint.Answer(201, Map.of(), "{\"wonum\": \"WO/1\"}");

  @Inject Database database;
  @Inject Assets assets;
  @Inject Alerts alerts;

  private final Calls pump = Calls.atNewSite();
  private final Calls webhook = pump.site().below("/work-order-webhook");
  private Endpoint system;
  private Raised raised;
  private Alert alert;
  private Calls order;

  @BeforeEach
  void connect() throws IOException {
    system = new Endpoint(0);
    system.answers = request -> MADE;
    pump.define("{}");
    raised = new Raised(pump, assets, alerts);
    alert = raised.anomaly(Calls.hour(10), 20, "bearing \"A\"");
    order = raised.callsOf(alert).below("/work-order");
    define(
            "'url': '%s/secret-path', 'authorization': 'Bearer secret-token', 'headers': {'apikey': 'secret-key'}"
                .formatted(system.url()))
        .statusCode(200);
  }

  @AfterEach
  void stop() {
    system.close();
  }

  private ValidatableResponse define(String fields) {
    return webhook.define(
        "{%s, 'numberAt': 'wonum', 'template': '{\\'signal\\': \\'{{signal}}\\', \\'note\\': \\'{{note}}\\'}'}"
            .formatted(fields));
  }

  private ValidatableResponse close(String fields) {
    return pump.site()
        .send("POST", "/work-order-closings", "{'number': 'WO/1'%s}".formatted(fields));
  }

  @Test
  void aSecondClickDuringTheFirstOrAfterItRaisesNoOtherOrder() {
    List<String> meanwhile = new CopyOnWriteArrayList<>();
    system.answers =
        request -> {
          meanwhile.add(order.send("POST", "", "{}").extract().path("state"));
          return MADE;
        };

    order.send("POST", "", "{'note': 'a\\nb'}").statusCode(201).body("number", equalTo("WO/1"));
    order.send("POST", "", "{'again': true}").statusCode(200).body("state", equalTo("open"));

    assertThat(meanwhile).containsExactly("sending");
    assertThat(system.requests).hasSize(1);
    Endpoint.Request sent = system.requests.get(0);
    assertThat(sent.json().get("signal").asText()).isEqualTo("bearing \"A\"");
    assertThat(sent.json().get("note").asText()).isEqualTo("a\nb");
    assertThat(sent.headers().getFirst("apikey")).isEqualTo("secret-key");
    raised
        .callsOf(alert)
        .get("")
        .body("workOrder", equalTo("WO/1"))
        .body("acknowledgedBy", notNullValue());
    assertThat(raised.page(Addresses.pathOf(alert))).contains("order-number\">WO/1<");
  }

  @Test
  void aRefusalMayBeRepeatedAndAnUnclearAnswerOnlyOnAPersonsWord() {
    system.answers = request -> Endpoint.Answer.of(401);
    assertProblem(order.send("POST", "", "{}"), 502, "has made no order: it answered 401");
    system.answers =
        request -> new Endpoint.Answer(307, Map.of("Location", system.url() + "/other"), "");
    assertProblem(order.send("POST", "", "{}"), 502, "redirects are not followed");
    assertProblem(order.send("POST", "", "{}"), 409, "may have made the order");
    assertThat(raised.page(Addresses.pathOf(alert))).contains("Send again");
    system.answers = request -> Endpoint.Answer.of(200);
    assertProblem(order.send("POST", "", "{'again': true}"), 502, "no number at wonum");

    order.send("PUT", "", "{'number': '17'}").body("state", equalTo("open"));

    assertThat(system.requests)
        .hasSize(3)
        .extracting(request -> request.headers().getFirst("Idempotency-Key"))
        .containsOnly(order.get("").extract().<String>path("key"));
  }

  @Test
  void anOrderThatAStoppedControlPlaneWasSendingIsUnconfirmed() {
    String key = order.send("POST", "", "{}").extract().path("key");
    database.execute(
        "UPDATE raised_orders SET state = 'sending', number = NULL, raised_at = 0 WHERE"
            + " idempotency_key = ?",
        key);

    assertProblem(order.send("POST", "", "{}"), 409, "the control plane stopped");
    assertThat(system.requests).hasSize(1);
  }

  @Test
  void secretsAreNeverShownAndNeverGoToAnotherAddress() {
    String read = webhook.get("").extract().asString();
    webhook.define(read).statusCode(200);
    order.send("POST", "", "{}");
    order.send("DELETE", "", "").statusCode(204);
    define("'url': '%s/other'".formatted(system.url())).body("hasAuthorization", equalTo(false));
    order.send("POST", "", "{}");

    assertThat(system.requests)
        .extracting(request -> request.headers().getFirst("Authorization"))
        .containsExactly("Bearer secret-token", null);
    assertThat(system.requests.get(1).headers().getFirst("apikey")).isNull();
    assertThat(
            read
                + Calls.API.get("/audit?path=" + pump.site().base()).extract().asString()
                + raised.page("/sites/" + alert.site() + "/work-order-webhook"))
        .doesNotContain("secret-");
    assertProblem(
        define("'url': '%s'".formatted(system.url().replace("//", "//user:word@"))),
        400,
        "has no user");
    assertProblem(define("'headers': {'Host': 'x'}"), 400, "m2ad sets this header");
    assertProblem(define("'headers': {'a': 'x\\r\\nb: y'}"), 400, "only ASCII");
    webhook.send("DELETE", "", "").statusCode(204);
    order.send("DELETE", "", "");
    assertProblem(order.send("POST", "", "{}"), 409, "no webhook");
  }

  @Test
  void aClosingIsFeedbackAndMaintenanceOnceAndCanBeCorrected() {
    assertProblem(close(""), 404, "has the work order \"WO/1\"");
    order.send("POST", "", "{}");
    raised
        .callsOf(raised.anomaly(Calls.hour(12), 20, "oil"))
        .send("PUT", "/work-order", "{'number': 'WO/1'}");
    assertProblem(close(", 'to': '9000-01-01T00:00:00Z'"), 400, "in the future");

    close(", 'cause': 'worn bearing'").body("items.feedback", contains("fault", "fault"));
    close(", 'cause': 'worn bearing'").statusCode(200);
    pump.get("/maintenance").body("items.note", contains("work order WO/1"));
    close(", 'from': '%s', 'to': '%s'".formatted(Calls.hour(20), Calls.hour(24))).statusCode(200);

    pump.get("/maintenance").body("items.from", contains(Calls.hour(20).toString()));
    order.get("").body("state", equalTo("closed")).body("closing.cause", equalTo("worn bearing"));
    assertThat(raised.page(Addresses.pathOf(alert))).contains("is recorded as maintenance");
    pump.send("DELETE", "", "").statusCode(204);
    pump.site().send("DELETE", "", "").statusCode(204);
  }

  @Test
  void aFalseAlarmWithNoTimesIsNoMaintenance() {
    order.send("POST", "", "{}");

    close(", 'verdict': 'false-alarm'").body("items.feedback", contains("false-alarm"));

    pump.get("/maintenance").body("items", hasSize(0));
  }
}
