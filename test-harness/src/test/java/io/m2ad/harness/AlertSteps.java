package io.m2ad.harness;

import static io.m2ad.harness.Desk.PUMP;
import static io.m2ad.harness.Desk.PUMP_PAGE;
import static io.m2ad.harness.Desk.SENSOR;
import static org.assertj.core.api.Assertions.assertThat;

import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import io.m2ad.core.table.Limits;
import io.m2ad.core.table.ReadOptions;
import io.m2ad.core.table.TableReader;
import io.m2ad.protocol.AssetId;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.openqa.selenium.Keys;

/** How a person hears of an alert in the console, and answers it. */
final class AlertSteps {
  private final Desk desk;
  private final RunningSystem system;
  private final Browser browser;

  AlertSteps(Desk desk) {
    this.desk = desk;
    this.system = desk.system();
    this.browser = desk.browser();
  }

  void seeTheAlertArrive() throws IOException {
    browser.open("/?site=plant-a");
    system.publish(
        new AssetId(PUMP.site(), "fan-3"),
        "test",
        List.of(Row.of(Instant.now(), Map.of("speed", 1.0))));
    system.publish(
        PUMP,
        "test",
        new TableReader(ReadOptions.DEFAULT, Limits.OF_A_FILE)
            .read(desk.example("pump-later.csv"))
            .series(Interval.HOUR)
            .rows());
    browser.awaitText("#fleet tbody tr", "pump-7", "alert, ", SENSOR);
    browser.awaitText("#fleet caption", "what needs a person first");
    browser.awaitText("#health", "not getting through");
    browser.click("#sort-asset");
    browser.awaitText("#fleet th[aria-sort=ascending]", "Asset");
    browser.awaitText("#fleet tbody tr", "fan-3", "1 of the 336 rows");
  }

  void searchWhileAnOlderAnswerIsLate() {
    browser.open("/");
    browser.script(
        """
        const real = fetch;
        window.fetch = async (address, options) => {
          const answer = await real(address, options);
          if (String(address).includes("q=pump&")) await new Promise((go) => (window.release = go));
          return answer;
        };
        """);
    browser.type("body", "/");
    browser.type(":focus", "pump");
    browser.eventually(
        () -> assertThat(browser.script("return 'release' in window")).isEqualTo(true));
    browser.retype("#search", "FAN-3");
    browser.awaitCount("#fleet tbody tr", 1);
    assertThat(
            browser.script(
                "release(); return new Promise(done => setTimeout(() =>"
                    + " done(document.querySelector('#fleet tbody').innerText), 300))"))
        .asString()
        .contains("fan-3")
        .doesNotContain("pump");

    browser.follow("Alerts");
    browser.awaitText("#alerts", SENSOR);
    browser.type("#search", "fan");
    browser.awaitText("#alerts", "No alert matches");
    browser.choose("[name=from]", "2026-02-01");
    browser.choose("[name=to]", "2026-01-01");
    browser.awaitText(".filters .outcome", "is not after “From”");
    browser.choose("[name=to]", "");
    browser.retype("#search", "PUMP-7");
    browser.awaitText("#alerts", SENSOR);
  }

  void answerByKeyboard() {
    browser.open("/alerts?kind=anomaly");
    browser.byKeyboard("#alerts td a", Keys.ENTER);
    browser.awaitText(".lead", SENSOR, "above expected");
    browser.awaitText("#plots", "Score", SENSOR);
    browser.byKeyboard("#acknowledge", Keys.ENTER);
    browser.awaitText("#alert", "Acknowledged by admin");
    assertThat(browser.script("return document.activeElement.id"))
        .as("the focus outlasts an update")
        .isEqualTo("acknowledge");
    browser.byKeyboard("#fault", Keys.ENTER);
    browser.awaitCount("#fault[aria-pressed=true]", 1);
    browser.byKeyboard("#comment", "<script>alert(2)</script> {inject:frame}");
    browser.byKeyboard("#add-comment", Keys.ENTER);
    browser.awaitText("#comments", "admin: <script>alert(2)</script> {inject:frame}");
  }

  void typeWhileThePageUpdates() throws Exception {
    browser.open(alertPage());
    browser.type("#comment", "half a thou");
    browser.click("#feedback-notes summary");
    browser.retype("#found-cause", "dry bear");
    String id = system.get(PUMP, "/alerts?kind=anomaly").at("/items/0/id").asText();
    String comment = UUID.randomUUID().toString();
    system.send("POST", PUMP, "/alerts/" + id + "/comments", "{'text': '" + comment + "'}");
    browser.update();
    browser.awaitText("#comments", comment);
    browser.type(":focus", "ing");
    assertThat(browser.value("#comment")).isEqualTo("half a thou");
    assertThat(browser.value("#found-cause")).isEqualTo("dry bearing");
    browser.click("#save-found");
    browser.awaitText("#message", "saved");
  }

  void clickTwice() throws Exception {
    browser.open(alertPage());
    browser.clickTwice("#acknowledge", () -> browser.awaitCount("#acknowledge.primary", 1));
    browser.awaitCount("[aria-busy]", 0);
    browser.update();
    assertThat(browser.find("#acknowledge").getText()).isEqualTo("Acknowledge");
  }

  void lookAtTheAsset() {
    browser.open(PUMP_PAGE);
    browser.awaitCount("#plots canvas", 4);
    assertThat(browser.texts("#plots figcaption"))
        .startsWith(SENSOR + ", difference from expected", SENSOR, "Score");
    assertThat(browser.find("#at-fault tbody tr").getText())
        .containsPattern("100000\\d\\.\\d+\\s+100000\\d(\\.\\d+)?\\s+[\\d.]+ above");
    browser.awaitText(".log", "New model in use");
    browser.drag(".u-over", 0.3, 0.7);
    browser.eventually(
        () ->
            assertThat(
                    browser.script(
                        "return performance.getEntriesByType('resource').map(entry =>"
                            + " entry.name).join()"))
                .asString()
                .contains("/plots?from="));
  }

  void switchTheTimeZone() {
    browser.open(PUMP_PAGE);
    browser.follow("Maintenance");
    browser.choose("[name=from]", "2026-06-01T05:30");
    browser.click("#zone");
    assertThat(browser.value("[name=from]")).isEqualTo("2026-06-01T00:00");
    browser.click("#zone");

    browser.follow("Condition");
    browser.awaitCount("#plots canvas", 4);
    String start = String.valueOf(browser.find("#open time").getDomAttribute("datetime"));
    browser.awaitText(
        "#open time",
        Instant.parse(start).atZone(ZoneId.of(Browsers.ZONE)).toLocalTime().toString());
    String drawn = "return document.querySelector('#plots canvas').toDataURL()";
    Object local = browser.script(drawn);
    browser.click("#zone");
    browser.awaitText("#open time", start.substring(0, 16).replace('T', ' '));
    browser.eventually(
        () ->
            assertThat(Objects.equals(browser.script(drawn), local))
                .as("the axis is as before")
                .isFalse());
    browser.click("#zone");
    browser.eventually(
        () ->
            assertThat(Objects.equals(browser.script(drawn), local))
                .as("the axis is back")
                .isTrue());
  }

  void openAReport() throws Exception {
    Files.write(desk.folder().resolve("pump.m2ad"), system.download(PUMP, "/models/1/file"));
    try (Launched detect =
        Launched.m2ad(
            desk.folder(),
            "detect",
            "--model",
            "pump.m2ad",
            "--data",
            "pump-later.csv",
            "--report",
            "report.html")) {
      detect.awaitSuccess();
    }
    browser.open(desk.folder().resolve("report.html").toUri().toString());
    browser.awaitCount(".plot canvas", 3);
    browser.awaitText("table", SENSOR);
    browser.assertFits(375);
    assertThat(browser.script("return performance.getEntriesByType('resource').length"))
        .isEqualTo(0L);
  }

  private String alertPage() throws IOException, InterruptedException {
    return PUMP_PAGE
        + "/alerts/"
        + system.get(PUMP, "/alerts?kind=anomaly").at("/items/0/id").asText();
  }
}
