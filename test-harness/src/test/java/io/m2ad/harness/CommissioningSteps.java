package io.m2ad.harness;

import static io.m2ad.harness.Desk.PUMP;
import static io.m2ad.harness.Desk.SENSOR;
import static org.assertj.core.api.Assertions.assertThat;

import io.m2ad.protocol.AssetId;
import org.openqa.selenium.Keys;

/** How a person adds assets in the console. */
final class CommissioningSteps {
  private final Desk desk;
  private final RunningSystem system;
  private final Browser browser;

  CommissioningSteps(Desk desk) {
    this.desk = desk;
    this.system = desk.system();
    this.browser = desk.browser();
  }

  void addTheFirstMachine() throws Exception {
    browser.open("/");
    browser.follow("Add your first asset");
    browser.click("#read");
    browser.awaitFieldError("#file", "Choose a file");
    browser.type("#site", PUMP.site());
    browser.type("#file", desk.file("notes.csv", "remark\nnone\n").toString());
    browser.click("#read");
    browser.awaitText("#file-form", "time");
    browser.awaitCount("#file-form :is(.field-error, .outcome .bad)", 1);
    assertThat(desk.assetsOf(PUMP.site())).as("after a file that is refused").isEmpty();

    browser.type("#file", desk.example("pump-normal.csv").toString());
    browser.retype("#asset", PUMP.asset());
    browser.click("#read");
    browser.awaitText("#reading", "3 signals, and 336 rows of 1 hour", SENSOR, "1000001.89");
    assertThat(browser.barriers()).isEmpty();
    browser.click("#to-signals");
    browser.awaitCount("#picker canvas", 3);
    browser.choose("[aria-label='Role of current']", "covariates");
    browser.drag("#picker .u-over", 0.02, 0.2);
    browser.click("#to-confirm");
    browser.awaitFieldError("[name=to]", "too few to train on");
    browser.drag("#picker .u-over", 0.02, 0.9);
    browser.eventually(
        () ->
            assertThat(browser.find("#span-rows").getText())
                .matches(".*about (2[89]|30)\\d of the 336 rows."));
    assertThat(browser.barriers()).isEmpty();
    browser.assertFits(768);
    browser.click("#to-confirm");
    browser.awaitText("#summary", "Covariates", "current");
    assertThat(system.api("GET", "/sites", "").get("items"))
        .as("before the person confirms")
        .isEmpty();

    browser.click("#store");
    browser.awaitText("#results", "Model 1 would have raised no alerts", "flatters");
    assertThat(system.get(PUMP, "").get("state").asText()).isEqualTo("paused");
    assertThat(system.get(PUMP, "").get("covariates").toString()).isEqualTo("[\"current\"]");
    assertThat(system.get(PUMP, "/models/1").get("rows").asInt()).isBetween(270, 310);
    browser.click("#go-live");
    browser.click("#to-asset");
    browser.awaitText("h1", "waiting for new rows");
    browser.awaitText("#standing", "connect an agent");
  }

  void askBeforeAddingToAnAssetThatExists() throws Exception {
    browser.open("/new");
    browser.type(
        "#file",
        desk.file("export.csv", "time,current,temperature\n2026-01-01T00:00:00Z,1,2\n").toString());
    browser.click("#read");
    browser.awaitText("#reading", "export");
    browser.retype("#asset", PUMP.asset(), Keys.ENTER);
    browser.awaitText("#taken", "pump-7, which has a model");
    browser.click("#to-signals");
    browser.awaitFieldError("#merge", "choose another name");
    assertThat(system.get(PUMP, "").get("rows").asInt()).isEqualTo(336);

    browser.click("#merge");
    browser.click("#to-signals");
    browser.eventually(
        () -> assertThat(browser.value("[aria-label='Role of current']")).isEqualTo("covariates"));
    browser.click("#to-confirm");
    browser.awaitText("#summary", "It keeps its model");
    browser.click("#store");
    browser.awaitText("#results", "Model 1 would have raised");
    assertThat(system.get(PUMP, "").get("rows").asInt()).isEqualTo(337);
    assertThat(system.get(PUMP, "/trainings").get("items")).hasSize(1);
  }

  void correctAFileOfSeveralMachines() throws Exception {
    browser.open("/new");
    browser.retype("#site", "hall");
    browser.type(
        "#file",
        desk.file(
                "fans.csv",
                """
                time,fan_id,speed
                01/03/2026 00:00,F1,10
                01/03/2026 00:00,F2,30
                01/03/2026 00:00,F3,50
                01/03/2026 01:00,F1,11
                01/03/2026 01:00,F2,31
                01/03/2026 01:00,F3,51
                """)
            .toString());
    browser.click("#read");
    browser.awaitFieldError("#file-form [name=dateOrder]", "ambiguous", "“Dates”");
    browser.choose("#file-form [name=dateOrder]", "day-first");
    browser.click("#read");
    browser.awaitText("#reading", "F3: 1 signal", "2026-03-01 05:30");
    browser.click("[name='take:F3']");
    browser.type("[name='match:F1']", "fan-1", Keys.ENTER);
    browser.awaitText("#reading", "fan-1");
    browser.click("#to-signals");
    browser.awaitCount("#picker canvas", 1);
    browser.click("#to-confirm");
    browser.awaitText("#summary", "too few");
    browser.click("#store");
    browser.awaitText("#results", "fan-1", "F2", "Its rows are stored");
    assertThat(desk.assetsOf("hall")).containsExactly("fan-1", "F2");
    browser.click("#go-live");
    browser.awaitText("#unwatched", "fan-1 is not watched", "2 of the 336 rows");
  }

  void uploadAndTickWithoutATraining() throws Exception {
    AssetId spare = new AssetId("hall", "spare");
    system.send("PUT", spare, "", "{}");
    browser.open("/sites/hall/assets/spare/data");
    browser.type("#file", desk.example("pump-normal.csv").toString());
    browser.click("#send-file");
    browser.awaitText("#done", "336 are new");
    browser.click("[data-signal=current]");
    browser.awaitText("#message", "next training");
    browser.awaitText("#standing", "until somebody asks");
    assertThat(system.get(spare, "/trainings").get("items")).isEmpty();
  }

  /** All but the choice of the file, which is the system's own dialog. */
  void addAMachineByKeyboard() throws Exception {
    browser.open("/");
    browser.byKeyboard("a[href='/new']", Keys.ENTER);
    browser.type("#file", desk.example("pump-normal.csv").toString());
    browser.byKeyboard("#site", "yard", Keys.ENTER);
    browser.byKeyboard("#to-signals", Keys.ENTER);
    browser.byKeyboard("[aria-label='Role of current']", Keys.ARROW_DOWN);
    browser.byKeyboard("#to-confirm", Keys.ENTER);
    browser.byKeyboard("#store", Keys.SPACE);
    browser.byKeyboard("#go-live", Keys.ENTER);
    browser.byKeyboard("#to-asset", Keys.ENTER);
    browser.awaitText("h1", "pump-normal", "waiting for new rows");
    assertThat(system.get(new AssetId("yard", "pump-normal"), "").get("covariates").toString())
        .isEqualTo("[\"current\"]");
  }
}
