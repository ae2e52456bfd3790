package io.m2ad.control;

import static io.m2ad.control.Calls.assertProblem;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.notNullValue;

import com.fasterxml.jackson.databind.JsonNode;
import io.m2ad.control.alert.Alerts;
import io.m2ad.control.alert.Snoozes;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.model.ModelEvent;
import io.m2ad.control.platform.config.Addresses;
import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.events.EventLog;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.workflow.notifications.Escalations;
import io.m2ad.protocol.Alert;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Assignments, snoozes, escalations and proposals. */
@QuarkusTest
@QuarkusTestResource(Surroundings.class)
class HandlingTest {
  @Inject Database database;
  @Inject Assets assets;
  @Inject Alerts alerts;
  @Inject Snoozes snoozes;
  @Inject Escalations escalations;
  @Inject EventLog eventLog;
  @Inject Changes changes;

  private final Calls pump = Calls.atNewSite();
  private final Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
  private final List<Calls> receivers = new ArrayList<>();
  private Endpoint endpoint;
  private Raised raised;

  @BeforeEach
  void listen() throws IOException {
    endpoint = new Endpoint(0);
    pump.define("{}");
    raised = new Raised(pump, assets, alerts);
  }

  @AfterEach
  void removeReceivers() {
    receivers.forEach(receiver -> receiver.send("DELETE", "", ""));
    endpoint.close();
  }

  private Calls receiver(String name, String fields) {
    Calls receiver = Calls.API.below("/receivers/" + name);
    receivers.add(receiver);
    receiver
        .define(
            "{'type': 'webhook', 'url': '%s/%s', 'routes': [{'sites': ['%s']}]%s}"
                .formatted(endpoint.url(), name, pump.asset().site(), fields))
        .statusCode(201);
    return receiver;
  }

  private static List<String> titlesFor(Calls receiver) {
    return receiver.get("/deliveries").extract().path("items.title");
  }

  private List<String> audited(Alert alert) {
    return Calls.API
        .get("/audit?path=/api/v1" + Addresses.pathOf(alert))
        .extract()
        .path("items.findAll { it.detail }.detail");
  }

  private List<String> streamed() {
    return eventLog.between(0, eventLog.newest(), List.of(pump.asset().site()), 1000).stream()
        .map(EventLog.Entry::data)
        .toList();
  }

  @Test
  void anAssignmentReachesItsPersonOnceAndIsAuditedAndStreamed() {
    Alert alert = raised.anomaly(now, 20, "bearing");
    Calls anna = receiver("anna", ", 'assignee': 'anna'");
    Calls ben = receiver("ben", ", 'assignee': 'Ben'");
    Calls one = raised.callsOf(alert);

    one.send("PUT", "/assignment", "{'to': ' Anna '}").body("assignedTo", equalTo("Anna"));
    one.send("PUT", "/assignment", "{'to': 'Anna'}").statusCode(200);

    JsonNode event = endpoint.awaitAtLeast(1).get(0).json();
    assertThat(event.get("type").asText()).isEqualTo("io.m2ad.alert.assigned");
    assertThat(event.at("/data/alerts/0/id").asText()).isEqualTo(alert.id());
    assertThat(titlesFor(anna)).singleElement().asString().startsWith("Assigned to Anna");
    assertThat(titlesFor(ben)).isEmpty();
    assertThat(audited(alert)).containsExactly("assignedTo from null to \"Anna\"");
    assertThat(streamed()).anyMatch(data -> data.contains("\"assignedTo\":\"Anna\""));
    pump.get("/alerts?assignedTo=anna").body("items", hasSize(1));
    assertThat(raised.page(Addresses.pathOf(alert)))
        .contains("Assigned to <b>Anna</b>", "<option value=\"Ben\">");
    assertProblem(one.send("PUT", "/assignment", "{'to': ' '}"), 400, "to:");
    one.send("DELETE", "/assignment", "").body("assignedTo", equalTo(null));
    pump.get("/alerts?assignedTo=anna").body("items", hasSize(0));
  }

  @Test
  void aSnoozeEndsWhenTheAlertWorsensOrItsDateComesAndItNeedsAPersonAgain() {
    Alert alert = raised.anomaly(now, 20, "bearing");
    Calls shift = receiver("shift", "");
    Calls one = raised.callsOf(alert);
    one.send("PUT", "/acknowledgement", "");
    one.send("PUT", "/snooze", "{'untilWorse': true}").body("snooze.untilSeverity", equalTo(3f));

    raised.anomaly(now, 29, "bearing");
    snoozes.wakeDue(now.plus(Duration.ofDays(30)));
    pump.get("/alerts?snoozed=true").body("items", hasSize(1));
    assertThat(raised.page(Addresses.pathOf(alert))).contains("Snoozed by");
    raised.anomaly(now, 30, "bearing");

    assertThat(endpoint.awaitAtLeast(1).get(0).json().get("type").asText())
        .isEqualTo("io.m2ad.alert.woken");
    one.get("").body("snooze", equalTo(null)).body("acknowledgedBy", equalTo(null));

    Instant tomorrow = now.plus(Duration.ofDays(1));
    one.send("PUT", "/snooze", "{'until': '%s'}".formatted(tomorrow)).statusCode(200);
    raised.anomaly(now, 90, "bearing");
    snoozes.wakeDue(tomorrow.minusSeconds(1));
    one.get("").body("snooze.until", equalTo(tomorrow.toString()));
    IntStream.range(0, 4).parallel().forEach(any -> snoozes.wakeDue(tomorrow));

    assertThat(titlesFor(shift))
        .hasSize(2)
        .allMatch(title -> title.startsWith("No longer snoozed"));
    assertThat(audited(alert))
        .filteredOn(detail -> detail.contains("is over"))
        .hasSize(2)
        .anyMatch(detail -> detail.endsWith("it has worsened"))
        .anyMatch(detail -> detail.endsWith("its date has come"));
  }

  @Test
  void aSnoozeNeedsAnEndAndAFiringAlertAndEndsWithIt() {
    Alert alert = raised.anomaly(now, 20, "bearing");
    Calls one = raised.callsOf(alert);

    assertProblem(one.send("PUT", "/snooze", "{}"), 400, "a snooze needs an end");
    assertProblem(
        one.send("PUT", "/snooze", "{'until': '2020-01-01T00:00:00Z'}"),
        400,
        "not within a year after now");
    one.send("PUT", "/snooze", "{'untilWorse': true}").statusCode(200);
    raised.store(alert.resolvedAt(alert.peak()));

    one.get("").body("snooze", equalTo(null));
    assertProblem(one.send("PUT", "/snooze", "{'untilWorse': true}"), 409, "resolved");
  }

  @Test
  void whatNobodyHasSeenToIsEscalatedOnceToEachReceiverInItsTime() {
    Calls lead = receiver("lead", ", 'escalateAfter': '1h'");
    Calls manager = receiver("manager", ", 'escalateAfter': '4h'");
    List<Alert> all =
        IntStream.range(0, 6)
            .mapToObj(i -> raised.anomaly(now.minusSeconds(3600L * i), 20, "bearing"))
            .toList();
    raised.callsOf(all.get(2)).send("PUT", "/acknowledgement", "");
    raised.callsOf(all.get(3)).send("PUT", "/snooze", "{'untilWorse': true}");
    raised.callsOf(all.get(4)).send("PUT", "/feedback", "{'verdict': 'fault'}");
    raised.store(all.get(5).resolvedAt(all.get(5).peak()));

    escalations.escalateDue(now.plus(Duration.ofMinutes(59)));
    assertThat(titlesFor(lead)).isEmpty();
    // As several control planes would, and one that has just started.
    IntStream.range(0, 4)
        .parallel()
        .forEach(any -> escalations.escalateDue(now.plus(Duration.ofHours(2))));
    assertThat(titlesFor(manager)).isEmpty();
    raised.callsOf(all.get(1)).send("PUT", "/acknowledgement", "");
    escalations.escalateDue(now.plus(Duration.ofHours(5)));

    assertThat(titlesFor(lead))
        .containsExactly(pump.asset().site() + ": 2 alerts are not acknowledged after 1 h");
    assertThat(titlesFor(manager)).singleElement().asString().startsWith("Not acknowledged");
    assertThat(endpoint.awaitAtLeast(2))
        .extracting(request -> request.json().get("type").asText())
        .containsOnly("io.m2ad.alert.escalated");
    raised.callsOf(all.get(0)).get("").body("escalatedAt", notNullValue());
    assertThat(audited(all.get(0))).hasSize(2).allMatch(detail -> detail.contains("passed on to"));
    assertThat(streamed()).filteredOn(data -> data.contains("\"action\":\"escalate\"")).hasSize(3);
    lead.define(lead.get("").extract().asString()).body("escalateAfter", equalTo("PT1H"));
  }

  @Test
  void theWorkerEscalatesUnasked() {
    raised.anomaly(now, 20, "bearing");
    receiver("lead", ", 'escalateAfter': '1s'");

    assertThat(endpoint.awaitAtLeast(1).get(0).json().at("/data/title").asText())
        .startsWith("Not acknowledged");
  }

  @Test
  void aProposedModelIsToldToThoseWhoWantIt() {
    receiver("usual", "");
    Calls pager = receiver("pager", ", 'topics': ['alerts']");

    database.change(() -> changes.record(new ModelEvent.Proposed(pump.asset(), 2, "it is better")));

    JsonNode event = endpoint.awaitAtLeast(1).get(0).json();
    assertThat(event.get("type").asText()).isEqualTo("io.m2ad.model.proposed");
    assertThat(event.at("/data/url").asText()).endsWith("/assets/pump/models");
    assertThat(titlesFor(pager)).isEmpty();
    assertProblem(
        pager.define(
            "{'type': 'slack', 'url': '%s', 'topics': ['gossip']}".formatted(endpoint.url())),
        400,
        "not one of alerts");
    assertProblem(
        pager.define(
            "{'type': 'alertmanager', 'url': '%s', 'escalateAfter': '1h'}"
                .formatted(endpoint.url())),
        400,
        "escalateAfter: an Alertmanager");
  }
}
