package io.m2ad.control;

import static io.m2ad.control.Calls.assertProblem;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.nullValue;

import io.m2ad.control.platform.broker.BrokerLink;
import io.m2ad.control.platform.config.Settings;
import io.m2ad.core.access.BrokerLogin;
import io.m2ad.protocol.AgentInstructions;
import io.m2ad.protocol.AgentReport;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.Expiry;
import io.m2ad.protocol.GatewayState;
import io.m2ad.protocol.GatewayState.ConfigurationId;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.MalformedMessageException;
import io.m2ad.protocol.ServerSettings;
import io.m2ad.protocol.link.Broker;
import io.m2ad.protocol.link.MqttLink;
import io.m2ad.protocol.link.Session;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.response.ExtractableResponse;
import io.restassured.response.ValidatableResponse;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The server's side of agents that are run from one place, with a script in the agent's place. */
@QuarkusTest
@QuarkusTestResource(Surroundings.class)
class AgentFleetTest {
  private static final String AGENT = "/agents/gateway";
  private static final String FAN = "inputs: [{type: csv, path: logs/fan.csv, asset: fan}]";

  @Inject Settings settings;
  @Inject BrokerLink controlPlane;

  private final Calls pump = Calls.atNewSite();
  private final Calls site = pump.site();
  private final String name = pump.asset().site();
  private final List<AgentInstructions> told = new CopyOnWriteArrayList<>();
  private final List<MqttLink> links = new ArrayList<>();
  private Instant time = Instant.now().truncatedTo(ChronoUnit.SECONDS);
  private String process = "a";
  private ConfigurationId running;
  private GatewayState.RefusedConfiguration refused;
  private GatewayState.ConfigurationTexts texts;
  private GatewayState.LoginOffer offer;
  private GatewayState.DeliveryMark delivered;
  private List<Expiry> certificates = List.of();

  @AfterEach
  void stop() {
    links.forEach(MqttLink::close);
    site.send("DELETE", AGENT, "");
  }

  private MqttLink connect(String username, String password, String filter) {
    MqttLink link =
        MqttLink.open(
            new Broker(settings.mqtt().url(), username, password),
            new Session("agent", false, List.of(filter)),
            delivery -> {
              delivery.acknowledgement().run();
              try {
                told.add(Json.decode(delivery.payload(), AgentInstructions.class));
              } catch (MalformedMessageException e) {
                throw new AssertionError(e);
              }
            });
    links.add(link);
    await()
        .atMost(Calls.PATIENCE)
        .until(() -> link.isConnected() && controlPlane.link().isConnected());
    return link;
  }

  private MqttLink connect(String username, String password) {
    return connect(username, password, AgentInstructions.topic(name, "gateway"));
  }

  private MqttLink enrol() {
    return connect(
        "agent/" + name + "/gateway",
        site.send("POST", "/agents", "{'source': 'gateway', 'managed': true}")
            .statusCode(201)
            .extract()
            .path("password"));
  }

  /** As a real agent does, it reports again until it has the answer. */
  private AgentInstructions report(MqttLink link, Predicate<AgentInstructions> check) {
    told.clear();
    await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(250))
        .atMost(Calls.PATIENCE)
        .until(
            () -> {
              if (told.stream().anyMatch(check)) {
                return true;
              }
              time = time.plusSeconds(1);
              GatewayState state =
                  new GatewayState(
                      process,
                      "host-" + process,
                      true,
                      link.username(),
                      running,
                      null,
                      refused,
                      texts == null ? null : GatewayState.digestOf(texts.file()),
                      texts,
                      offer,
                      delivered,
                      null,
                      certificates);
              link.offer(
                  AgentReport.topic(name, "gateway"),
                  Json.encode(
                      new AgentReport(
                          "gateway",
                          "test",
                          time,
                          Instant.EPOCH,
                          Duration.ZERO,
                          List.of("fan"),
                          List.of(),
                          new AgentReport.Backlog(0, null, 0, 0, null, 0),
                          List.of(),
                          null,
                          state)),
                  false);
              return false;
            });
    return told.stream().filter(check).findFirst().orElseThrow();
  }

  private ValidatableResponse save(String yaml) {
    return site.send("POST", AGENT + "/configurations", "{'yaml': '%s'}".formatted(yaml));
  }

  private String page(String path) {
    return new Calls(pump.asset(), "", Surroundings.TOKEN)
        .get(path)
        .statusCode(200)
        .extract()
        .asString();
  }

  @Test
  void versionsReachTheAgentAndItsVerdictsReachThePage() {
    MqttLink agent = enrol();
    assertThat(page("/sites/" + name + AGENT)).contains("It has not reported yet");
    report(agent, any -> true);
    pump.define("{'interval': '10m'}");
    assertProblem(save("inputs: ["), 400, "line 1: not valid YAML");
    assertProblem(save("dataDir: /x"), 400, "dataDir: only the gateway's own file");
    assertProblem(
        save("inputs: [{type: mqtt, password: x}]"), 400, "inputs[0].password: secrets stay");
    assertProblem(
        save("assets: {pump: {interval: 1h}}"),
        400,
        "assets.pump.interval: pump has one row every 10 min");
    site.get(AGENT).body("newestVersion", nullValue());

    save(FAN).statusCode(201).body("state", equalTo("waiting"));
    await()
        .atMost(Calls.PATIENCE)
        .until(() -> told.stream().anyMatch(each -> each.configuration() != null));
    running = ConfigurationId.of(1, FAN);
    assertProblem(
        site.send("POST", AGENT + "/configurations", "{'yaml': '{}', 'revision': 0}"),
        409,
        "somebody has changed it");
    save("grace: 1s").statusCode(201);
    refused =
        new GatewayState.RefusedConfiguration(ConfigurationId.of(2, "grace: 1s"), "grace: no");
    texts =
        new GatewayState.ConfigurationTexts(
            "{dataDir: /data, managed: {folders: [logs]}, broker: {url: 'ssl://b', passwordFile:"
                + " p}}",
            null);
    report(agent, each -> each.configuration() == null);
    site.awaitValue(AGENT + "/configurations", "items.state", List.of("running", "refused"));
    assertThat(page("/sites/" + name + AGENT))
        .contains("<b>version 1</b>", "grace: no", "{secret: NAME}");
    assertThat(page("/agents")).contains("version 2 was refused");
    // A gateway that has lost its data folder runs no version.
    running = null;
    refused = null;
    report(agent, each -> each.configuration() != null);

    String file =
        site.send("POST", "/agents", "{'source': 'gateway', 'replace': true}")
            .extract()
            .path("configuration");
    assertThat(file)
        .contains("logs/fan.csv", "/data", "ssl://b", "password: ")
        .doesNotContain("gateway.csv", "passwordFile", "grace");
  }

  @Test
  void aLostLoginIsReplacedWithWhatWasEnrolledAndNoAssetIsInvented() {
    site.send(
            "POST",
            "/agents",
            "{'source': 'gateway', 'interval': '5m', 'inputs': [{'type': 'mqtt', 'asset': 'fan',"
                + " 'password': 'hunter2'}]}")
        .body("configuration", containsString("hunter2"));
    site.send("DELETE", AGENT + "/login", "").statusCode(204);
    site.get(AGENT).body("enrolled", equalTo(false));
    String file =
        site.send("POST", "/agents", "{'source': 'gateway'}").extract().path("configuration");
    assertThat(file)
        .contains("fan", "PT5M", ServerSettings.WITHHELD)
        .doesNotContain("hunter2", "gateway.csv");

    site.send("DELETE", AGENT, "");
    report(enrol(), any -> true);
    file =
        site.send("POST", "/agents", "{'source': 'gateway', 'replace': true}")
            .extract()
            .path("configuration");
    assertThat(file).contains("does not know this agent's inputs").doesNotContain("gateway.csv");
  }

  @Test
  void aRestoredServerTakesTheVersionThatRunsAndKeepsItsMarkUntilTheAgentKnows() {
    MqttLink agent = enrol();
    save("grace: 1s");
    running = ConfigurationId.of(4, FAN);
    AgentInstructions first = report(agent, AgentInstructions::wantsTexts);
    assertThat(first.configuration()).isNull();
    texts = new GatewayState.ConfigurationTexts("{}", FAN);
    delivered = new GatewayState.DeliveryMark(first.stored().run(), 7);
    report(agent, each -> Objects.equals(each.stored().mark(), 7L));
    site.get(AGENT + "/configurations/4")
        .body("state", equalTo("running"))
        .body("yaml", equalTo(FAN));
    delivered = new GatewayState.DeliveryMark("another run", 9);
    process = "b";
    assertThat(report(agent, any -> true).stored().mark()).isEqualTo(7);
  }

  @Test
  void aRotatedLoginOverlapsTheOldOneWhichEndsByItself() throws IOException {
    MqttLink old = enrol();
    report(old, any -> true);
    String next =
        site.send("POST", AGENT + "/rotation", "{'overlap': '1h'}")
            .statusCode(201)
            .body("password", nullValue())
            .extract()
            .path("username");
    offer = new GatewayState.LoginOffer(next, "x\nadmin:y");
    assertThat(report(old, each -> each.stored() != null).login().passwordHash()).isNull();
    offer = new GatewayState.LoginOffer(next, BrokerLogin.hash("made at the gateway"));
    report(old, each -> offer.passwordHash().equals(each.login().passwordHash()));
    MqttLink fresh = connect(next, "made at the gateway");
    Path passwords = settings.dataDir().resolve("mosquitto/passwords");
    assertThat(passwords).content().contains(next + ":", old.username() + ":");
    report(fresh, each -> each.login() == null);
    assertThat(old.connections()).isEqualTo(1);
    assertThat(page("/sites/" + name + AGENT)).contains("The old login ends at");

    ExtractableResponse<?> byHand =
        site.send("POST", AGENT + "/rotation", "{'byHand': true, 'overlap': '1s'}").extract();
    connect(byHand.path("username"), byHand.path("password"));
    assertThat(byHand.<String>path("configuration")).contains(byHand.<String>path("password"));
    await()
        .atMost(Calls.PATIENCE)
        .until(
            () ->
                !old.isConnected()
                    && !fresh.isConnected()
                    && !Files.readString(passwords).contains(next + ":"));
  }

  @Test
  void tokensAndSubscribersRotate() {
    ExtractableResponse<?> old =
        Calls.API
            .send("POST", "/tokens", "{'name': 'cmms', 'role': 'viewer', 'expiresAfter': '90d'}")
            .extract();
    String rotation = "/tokens/" + old.path("id") + "/rotation";
    ExtractableResponse<?> second =
        Calls.API
            .send("POST", rotation, "{}")
            .statusCode(201)
            .body("role", equalTo("viewer"))
            .body("expiresAt", not(nullValue()))
            .extract();
    Calls.API.with(old.path("token")).get("/agents").statusCode(200);
    assertProblem(Calls.API.send("POST", rotation, "{}"), 409, "has been replaced");
    String next =
        Calls.API
            .send("POST", "/tokens/" + second.path("id") + "/rotation", "{'overlap': '1s'}")
            .extract()
            .path("token");
    assertThat(page("/tokens")).contains("replaced by token");

    ExtractableResponse<?> pager =
        Calls.API.send("POST", "/subscribers", "{'name': 'pager'}").extract();
    String alerts = Channel.ALERTS.filter(name);
    MqttLink before = connect(pager.path("username"), pager.path("password"), alerts);
    ExtractableResponse<?> successor =
        Calls.API
            .send("POST", "/subscribers/" + pager.path("id") + "/rotation", "{'overlap': '1s'}")
            .extract();
    connect(successor.path("username"), successor.path("password"), alerts);
    await()
        .atMost(Calls.PATIENCE)
        .untilAsserted(
            () -> {
              assertThat(before.isConnected()).isFalse();
              Calls.API.with(second.path("token")).get("/agents").statusCode(401);
            });
    Calls.API.with(next).get("/agents").statusCode(200);
    Calls.API.send("DELETE", "/subscribers/" + successor.path("id"), "").statusCode(204);
  }

  @Test
  void twoGatewaysAndAnEndingCertificateAreReportedToTheirSiteAlone() {
    MqttLink agent = enrol();
    report(agent, any -> true);
    process = "b";
    report(agent, any -> true);
    site.awaitValue(AGENT, "gateway.process", "b");
    site.get(AGENT).body("state", equalTo("ok"));
    process = "a";
    certificates =
        List.of(
            new Expiry(
                "the certificate in broker.certificate",
                time.minus(Duration.ofDays(700)),
                time.plus(Duration.ofDays(10))));
    report(agent, any -> true);
    site.awaitValue(AGENT, "duplicate", true);
    site.get(AGENT)
        .body("state", equalTo("degraded"))
        .body("problems[0]", containsString("\"host-b\""));
    Calls.API
        .with(Calls.token("viewer", "'" + name + "'"))
        .get("/warnings")
        .body("items.kind", equalTo(List.of("duplicate", "certificate")));
    Calls.API
        .with(Calls.token("admin", "'elsewhere'"))
        .get("/warnings")
        .body("items.size()", equalTo(0));
    assertThat(page("/agents")).contains("broker.certificate expires at");
  }
}
