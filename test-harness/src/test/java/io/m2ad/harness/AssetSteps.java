package io.m2ad.harness;

import static io.m2ad.harness.Desk.PUMP;
import static io.m2ad.harness.Desk.PUMP_PAGE;
import static org.assertj.core.api.Assertions.assertThat;

import org.openqa.selenium.Keys;

/** How a person changes an asset's settings, models and history in the console. */
final class AssetSteps {
  private final Desk desk;
  private final RunningSystem system;
  private final Browser browser;

  AssetSteps(Desk desk) {
    this.desk = desk;
    this.system = desk.system();
    this.browser = desk.browser();
  }

  void chooseAmongModels() throws Exception {
    // So that the next model waits for approval.
    system.send("POST", PUMP, "/models/1/pin", "");
    browser.open(PUMP_PAGE);
    browser.follow("Models");
    browser.click("#train");
    browser.click("#approve-2");
    browser.awaitText("#model-2", "in use", "Compared");
    browser.click("#roll-back");
    assertThat(browser.confirm()).contains("model 1");
    browser.awaitText("#model-1", "in use pinned");
    browser.click("#unpin");
    assertThat(browser.confirm()).contains("Model 1 stays in use");
    browser.awaitCount("#unpin", 0);
    browser.click("#back-test-2");
    browser.awaitText("#back-test-result", "Model 2 would have raised");
  }

  void makeAndMendAMistake() throws Exception {
    browser.open(PUMP_PAGE);
    browser.follow("Settings");
    browser.retype("[name=interval]", "10 minutes", Keys.ENTER);
    browser.awaitFieldError("[name=interval]", "one row every 1 h", "Correct history");
    assertThat(browser.find(".field-error").getText()).doesNotContain("interval:", "PT", "POST");
    browser.retype("[name=interval]", "1 hour");
    browser.type("[name=silentAfter]", "soon", Keys.ENTER);
    browser.awaitFieldError("[name=silentAfter]", "such as 10 minutes");
    browser.retype("[name=silentAfter]", "2 weeks");
    system.send("PATCH", PUMP, "", "{'criticality': 'high'}");
    browser.click("#save-definition");
    browser.awaitText("#message", "saved");
    assertThat(browser.value("[name=silentAfter]")).isEqualTo("14 days");
    assertThat(browser.value("#criticality")).as("somebody else's change").isEqualTo("high");
    browser.choose("[name='retraining.policy']", "propose");
    browser.click("#save-retraining");
    browser.awaitText("#retraining-form", "each new model waits for approval");
  }

  void previewASensitivity() throws Exception {
    browser.open(PUMP_PAGE + "/sensitivity");
    browser.awaitText("#now", "41 days");
    browser.type("[name=falseAlertEvery]", "1 year");
    browser.click("#preview-alerts");
    browser.awaitText("#preview", "With these settings: 1 alert", "With the present ones: 1 alert");
    assertThat(system.get(PUMP, "").get("falseAlertEvery").isNull()).isTrue();
    browser.click("#sensitivity .next");
    browser.awaitText("#now", "365 days");
  }

  void describeASignalAndRecordMaintenance() throws Exception {
    browser.open(PUMP_PAGE + "/signals");
    browser.click("[aria-label='Edit temperature']");
    browser.type("[name=displayName]", "Bearing");
    browser.choose("[name=direction]", "rise");
    browser.type("[name='limits.warningAbove']", "90");
    browser.type("[name='limits.tripAbove']", "80", Keys.ENTER);
    browser.awaitText(".field-error", "“");
    browser.retype("[name='limits.tripAbove']", "95", Keys.ENTER);
    browser.awaitText("#signals", "Bearing", "warning above 90, trip above 95");
    assertThat(system.get(PUMP, "").at("/signals/temperature/direction").asText())
        .isEqualTo("rise");
    browser.click("#signals th:nth-child(2) button");
    browser.awaitText("#signals tbody tr", "covariate");

    browser.follow("Maintenance");
    browser.choose("[name=from]", "2026-06-01T11:30");
    browser.choose("[name=to]", "2026-06-01T15:30");
    browser.type("[name=note]", "new seal", Keys.ENTER);
    browser.awaitText("#windows", "2026-06-01 11:30", "new seal");
    assertThat(system.get(PUMP, "/maintenance").get("items").findValuesAsText("from"))
        .contains("2026-06-01T06:00:00Z");
  }

  void correctAndMoveAMachine() throws Exception {
    browser.open("/sites/hall/assets/F2");
    browser.follow("Correct history");
    browser.click("#rename-signal summary");
    browser.type("#rename-signal [name=to]", "rpm", Keys.ENTER);
    browser.awaitText("#rename-signal .outcome", "Nothing has changed yet");
    browser.click("#rename-signal .next");
    browser.awaitText("#done", "is renamed to \"rpm\"");

    browser.follow("Work orders");
    browser.type(
        "#import-orders [name=file]",
        desk.file(
                "orders.csv", "Fan;Component;Reported\nF1;Belt;2026-03-02\nF2;Bearing;2026-03-03\n")
            .toString());
    browser.click("#import-orders button");
    browser.awaitText(".outcome", "1 new work order", "1 for other machines");
    browser.click(".outcome .next");
    browser.awaitText("#orders", "Bearing");

    browser.follow("Name and place");
    browser.type("#profile [name=area]", "Roof", Keys.ENTER);
    browser.awaitText("#profile-line", "Roof");
    browser.type("#move [name=asset]", Keys.END, "-north", Keys.ENTER);
    browser.awaitText("#whereabouts", "hall/F2");
  }

  void deleteAMachine() throws Exception {
    browser.open("/sites/hall/assets/spare/settings");
    browser.type("[name=confirmation]", "spa", Keys.ENTER);
    browser.awaitFieldError("[name=confirmation]", "Type spare");
    browser.type("[name=confirmation]", Keys.END, "re", Keys.ENTER);
    browser.awaitText("#done", "is deleted");
    assertThat(desk.assetsOf("hall")).doesNotContain("spare");
  }
}
