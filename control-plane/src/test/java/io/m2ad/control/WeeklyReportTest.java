package io.m2ad.control;

import static io.m2ad.control.Calls.assertProblem;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.hasSize;

import io.m2ad.control.alert.Alerts;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.SignalCatalog;
import io.m2ad.control.history.Scores;
import io.m2ad.control.platform.config.Addresses;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.workflow.reports.Reports;
import io.m2ad.core.settings.Fields;
import io.m2ad.lifecycle.dropout.Trouble;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.ScoredRow;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import jakarta.mail.internet.MimeMessage;
import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.subethamail.smtp.server.SMTPServer;
import org.subethamail.wiser.Wiser;

@QuarkusTest
@QuarkusTestResource(Surroundings.class)
class WeeklyReportTest {
  @Inject Database database;
  @Inject Assets assets;
  @Inject Alerts alerts;
  @Inject Scores scores;
  @Inject SignalCatalog signalCatalog;
  @Inject Reports reports;

  @ConfigProperty(name = "quarkus.mailer.port")
  int mailPort;

  private final Calls pump = Calls.atNewSite();
  private final String site = pump.asset().site();
  private final Instant now = Instant.now().truncatedTo(ChronoUnit.HOURS);
  private Raised raised;
  private Instant end;

  @BeforeEach
  void schedule() {
    pump.define("{}");
    raised = new Raised(pump, assets, alerts);
    String day =
        Fields.spelling(now.plus(Duration.ofDays(3)).atZone(ZoneOffset.UTC).getDayOfWeek());
    end =
        Instant.parse(
            pump.site()
                .send("PUT", "/reports/schedule", "{'day': '%s', 'time': '07:30'}".formatted(day))
                .extract()
                .path("next"));
  }

  /** Its threshold is 10. */
  private void score(Instant time, double score) {
    assets.change(
        pump.asset(),
        asset -> {
          scores.add(
              asset,
              new ScoredRow(
                  site,
                  "pump",
                  time,
                  score,
                  10,
                  0.5,
                  score > 10,
                  1,
                  null,
                  false,
                  Map.of(),
                  null,
                  null),
              signalCatalog.of(asset));
          return assets.noteStatus(asset, 1, 1, time);
        });
  }

  @Test
  void itIsMailedOnceAndSaysWhatIsNewWorseClosedAndNotWatched() throws Exception {
    pump.site().below("/assets/fan").define("{}");
    Alert fresh = raised.anomaly(now, 20, "bearing");
    Alert repaired = raised.anomaly(now.minusSeconds(7200), 15, "seal");
    raised.store(repaired.resolvedAt(repaired.peak()));
    raised.callsOf(repaired).send("PUT", "/work-order", "{'number': '17'}");
    pump.site().send("POST", "/work-order-closings", "{'number': '17', 'cause': 'a <torn> seal'}");
    raised.callsOf(fresh).send("PUT", "/assignment", "{'to': 'Anna'}");
    score(now, 20);
    Calls receiver = Calls.API.below("/receivers/weekly");
    Wiser mail =
        Wiser.create(SMTPServer.port(mailPort).bindAddress(InetAddress.getLoopbackAddress()));
    mail.start();
    try {
      receiver.define(
          "{'type': 'email', 'to': ['lead@example.com'], 'topics': ['reports'], 'routes': [{'sites': ['%s']}]}"
              .formatted(site));
      reports.makeIfDue(site, end.minusSeconds(1));
      pump.site().get("/reports").body("items", hasSize(0));

      // As several control planes would, and one that has just started.
      IntStream.range(0, 4).parallel().forEach(any -> reports.makeIfDue(site, end));
      reports.makeIfDue(site, end.plusSeconds(3600));

      receiver.awaitValue("/deliveries", "items.state", List.of("delivered"));
      assertThat(mail.getMessages()).hasSize(1);
      MimeMessage sent = mail.getMessages().get(0).getMimeMessage();
      assertThat(sent.getSubject()).endsWith("2 new, 0 worse, 1 closed, 1 not watched");
      assertThat(sent.getContent().toString())
          .containsSubsequence(
              "New: 2",
              "not acknowledged; assigned to Anna",
              Addresses.pathOf(fresh),
              "Got worse: nothing",
              "Closed: 1",
              "work order 17 is closed; a <torn> seal",
              "Not being watched: 1",
              "fan: waiting for rows");
    } finally {
      receiver.send("DELETE", "", "");
      mail.stop();
    }
    int first = pump.site().get("/reports").body("items", hasSize(1)).extract().path("items[0].id");
    assertThat(raised.page("/sites/%s/reports?id=%d".formatted(site, first)))
        .contains("a &lt;torn&gt; seal");

    score(end.plusSeconds(3600), 30);
    reports.makeIfDue(site, end.plus(Duration.ofDays(15)));

    int second =
        pump.site().get("/reports").body("items", hasSize(2)).extract().path("items[1].id");
    pump.site()
        .get("/reports/" + second)
        .body("from", equalTo(end.toString()))
        .body("to", equalTo(end.plus(Duration.ofDays(14)).toString()))
        .body("raised.count", equalTo(0))
        .body("closed.count", equalTo(0))
        .body("worse.items.alert", contains(fresh.id()))
        .body("worse.items[0].text", containsString("from 2.0 to 3.0 times"));
  }

  @Test
  void aMonitoredAssetWithNoJudgedRowOrWithASilentAgentIsNotWatched() {
    score(now.minus(Duration.ofDays(8)), 1);
    pump.site()
        .get("/reports/current")
        .body("notWatched.items[0].text", containsString("no row of this week"));

    score(now, 1);
    pump.site().get("/reports/current").body("notWatched.count", equalTo(0));
    database.change(
        () ->
            alerts.report(
                assets.get(pump.asset()),
                new Trouble(Trouble.Type.SILENT_AGENT, now, List.of(), "the agent is silent"),
                null,
                now));

    assertThat(raised.page("/sites/" + site + "/reports"))
        .contains("The week so far", "the agent is silent");
    assertProblem(
        pump.site().send("PUT", "/reports/schedule", "{'zone': 'Berlin'}"), 400, "not a time zone");
    assertProblem(
        pump.site().send("PUT", "/reports/schedule", "{'time': '6'}"), 400, "not a time of day");
  }
}
