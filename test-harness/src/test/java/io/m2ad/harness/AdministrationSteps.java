package io.m2ad.harness;

import static io.m2ad.harness.Desk.PUMP_PAGE;
import static org.assertj.core.api.Assertions.assertThat;

import io.m2ad.broker.Ports;
import io.m2ad.cluster.Webhook;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.openqa.selenium.Keys;

/** How an admin runs the server in the console. */
final class AdministrationSteps {
  private final Desk desk;
  private final RunningSystem system;
  private final Browser browser;

  AdministrationSteps(Desk desk) {
    this.desk = desk;
    this.system = desk.system();
    this.browser = desk.browser();
  }

  void logIn() throws IOException {
    browser.open("/agents");
    browser.type("#token", "wrong", Keys.ENTER);
    browser.awaitText("#refusal", "wrong");
    assertThat(browser.barriers()).isEmpty();
    browser.retype("#token", system.broker().password(), Keys.ENTER);
    browser.awaitText("main", "No agents yet");
    browser.awaitText("#zone", "Times in Asia/");
  }

  void addAReceiverThatFails() throws Exception {
    browser.open("/notifications");
    browser.type("#name", "night-shift");
    browser.choose("#type", "webhook");
    browser.type("#address", "somewhere");
    browser.click("#add-route");
    browser.click("#routes [data-all]");
    browser.click("#save");
    browser.awaitText("#routes .field-error", "Tick at least one");
    browser.click("#routes [value=plant-a]");
    browser.click("#save");
    browser.awaitFieldError("#address", "http");
    browser.retype("#address", "http://127.0.0.1:" + Ports.freeOnLoopback(), Keys.ENTER);
    browser.awaitText("#secret", "whsec_");
    browser.click("#to-receiver");
    browser.click("#test-night-shift");
    browser.awaitText("#message", "not delivered", "no connection could be made");
    assertThat(system.api("GET", "/receivers/night-shift", "").at("/routes/0/sites").toString())
        .isEqualTo("[\"plant-a\"]");
  }

  void retryAndMendTheReceiver() throws Exception {
    browser.open("/notifications/night-shift");
    browser.awaitText("#deliveries", "pump-7", "No connection could be made");
    browser.click("#retry-night-shift");
    browser.awaitText("#message", "has failed again", "no connection could be made");
    try (Webhook webhook = new Webhook()) {
      browser.retype("#address", webhook.url(), Keys.ENTER);
      browser.awaitText("#done", "is saved");
      browser.awaitText("#deliveries", "delivered");
      assertThat(webhook.received()).anyMatch(event -> event.contains("pump-7"));
      assertThat(system.api("GET", "/receivers/night-shift", "").at("/routes/0/sites/0").asText())
          .isEqualTo("plant-a");
    }
    browser.click("#remove");
    browser.confirm();
    browser.awaitText("#receivers", "Nobody is told");
  }

  void addAndCopyASite() throws Exception {
    browser.open("/sites");
    browser.type("#add-site [name=site]", "hall", Keys.ENTER);
    browser.awaitFieldError("#add-site [name=site]", "That name is taken");
    browser.retype("#add-site [name=site]", "empty");
    browser.type("#add-site [name=timeZone]", "Europe/Berlin", Keys.ENTER);
    browser.awaitText("[id='site:empty']", "Europe/Berlin");
    browser.click("a[href='/sites/empty']");
    browser.click("#delete");
    browser.confirm();
    browser.awaitText("#done", "is deleted");

    Path archive =
        Files.write(desk.folder().resolve("hall.zip"), system.downloadOfSite("hall", "/archive"));
    browser.type("#import-archive [name=archive]", archive.toString());
    browser.type("#import-archive [name=site]", "copy", Keys.ENTER);
    browser.awaitText("#imports", "Assets imported: 2");
    browser.open("/?q=roof");
    browser.awaitCount("#fleet tbody tr", 2);
  }

  void setTheRetentionAndReadTheAuditLog() {
    browser.follow("Administration");
    browser.awaitText("#system", "Broker", "Scoring");
    browser.follow("Retention");
    browser.type("[name=audit]", "1 hour", Keys.ENTER);
    browser.confirm();
    browser.awaitFieldError("[name=audit]", "1 hour is under a day");
    browser.retype("[name=audit]", "1,095 days", Keys.ENTER);
    browser.confirm();
    browser.awaitFieldError("[name=audit]", "no length of time");
    browser.retype("[name=audit]", "2 years", Keys.ENTER);
    browser.confirm();
    browser.awaitText("#message", "saved");
    browser.follow("Audit log");
    browser.type("#search", "retention");
    browser.choose("[name=refused]", "false");
    browser.awaitCount("#entries tbody tr", 1);
    browser.awaitText("#entries", "admin", "Set the retention", "730 days");
  }

  void giveAndRevokeAccess() {
    browser.open("/tokens");
    browser.type("#give-access [name=name]", "guest");
    browser.click("#give-access [data-all]");
    browser.click("#give-access [value=plant-a]");
    browser.click("#issue");
    browser.awaitText("#issued", "/login#");
    browser.awaitText("#tokens", "guest", "viewer", "plant-a");
    String link = browser.find("#issued pre").getText().split("\\s+", -1)[1];

    browser.open(link);
    browser.awaitText("#fleet", "pump-7");
    assertThat(browser.url()).doesNotContain("#");
    for (String page : List.of("/models", "/settings", "/sensitivity", "/maintenance")) {
      browser.open(PUMP_PAGE + page);
      browser.awaitCount("main button:not(.sort)", 0);
    }
    browser.open("/alerts?site=hall");
    browser.awaitText("main", "no access", "logged in as guest", "limited to the sites plant-a");
    browser.open("/notifications");
    browser.awaitText("main", "needs the role admin");
    assertThat(browser.errors()).allMatch(error -> error.contains(" 403 "));

    browser.logIn(system.broker().password());
    browser.open("/tokens");
    browser.click("[id^=revoke-]");
    browser.confirm();
    browser.awaitText("#tokens", "only the first token");
  }

  void logOutInAnotherTab() {
    browser.open("/");
    browser.inAnotherTab(
        () -> {
          browser.open("/alerts");
          browser.click("#log-out");
          browser.awaitCount("#token", 1);
        });
    browser.awaitCount("#token", 1);
    browser.logIn(system.broker().password());
  }

  void loseTheServer() {
    browser.open("/");
    browser.update();
    system.kill(RunningSystem.CONTROL_PLANE);
    browser.awaitText("#connection", "The server does not answer", "What you see is from");
    browser.awaitCount("body.stale", 0);
    assertThat(browser.find("#connection").getText()).isEmpty();
    assertThat(browser.errors()).allMatch(error -> error.matches(".*(ERR_|status of 503).*"));
  }
}
