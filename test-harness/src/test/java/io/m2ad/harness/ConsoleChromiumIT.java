package io.m2ad.harness;

import static org.assertj.core.api.Assertions.assertThat;

import io.m2ad.broker.Ports;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import io.m2ad.core.table.Limits;
import io.m2ad.core.table.ReadOptions;
import io.m2ad.core.table.TableReader;
import io.m2ad.protocol.AssetId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** A new user's way through the console, in a real browser. */
class ConsoleChromiumIT {
  private static final AssetId PUMP = new AssetId("plant-a", "pump-7");

  /** The sensor that goes wrong, under a name that would run if it were ever taken for markup. */
  private static final String SENSOR = "<img src=x onerror=alert(1)>";

  @TempDir Path folder;
  private RunningSystem system;
  private Browser browser;

  @Test
  void fromAnEmptyServerToAnAcknowledgedAlert() throws Exception {
    try (RunningSystem running = new RunningSystem(folder);
        Browser opened = new Browser(folder)) {
      system = running;
      browser = opened;
      logIn();
      setUpAnAgentAndAReceiver();
      uploadTrainAndBackTest();
      approveAndRollBack();
      hearOfAnAlertAndAnswerIt();
      lookAtTheAsset();
      importMachinesAndCorrectOne();
      moveAMachineAndCopyItsSite();
      configureTheAgent();
      lookAsAViewer();
      openAReport();
    }
  }

  private Path example(String name) throws IOException {
    return Files.writeString(
        folder.resolve(name),
        Files.readString(Launched.ROOT.resolve("examples").resolve(name))
            .replace("vibration", SENSOR));
  }

  private void logIn() throws IOException {
    browser.open(system.url() + "/agents");
    browser.type("#token", "wrong", Keys.ENTER);
    browser.awaitText("#refusal", "wrong");
    browser.photograph("login");
    assertThat(browser.errors()).singleElement().asString().contains("401");
    browser.find("#token").clear();
    browser.type("#token", system.broker().password(), Keys.ENTER);
    browser.awaitText("main", "No agents yet");
    browser.awaitText("#zone", "Times in Asia/");
  }

  private void setUpAnAgentAndAReceiver() throws IOException {
    browser.type("#site", PUMP.site());
    browser.type("#source", "gateway-1", Keys.ENTER);
    browser.awaitText("#configuration", "agent/plant-a/gateway-1");
    browser.awaitText("#agents", "enrolled", "never");
    browser.photograph("agents");
    browser.click("nav a[href='/notifications']");
    browser.type("#name", "night-shift");
    browser.type("#address", "http://127.0.0.1:" + Ports.freeOnLoopback(), Keys.ENTER);
    browser.awaitText("#secret", "whsec_");
    browser.click("#test-night-shift");
    browser.awaitText("#message", "no connection could be made");
    browser.photograph("notifications");
  }

  private void uploadTrainAndBackTest() throws IOException {
    browser.click(".brand");
    browser.awaitText("main", "No assets yet");
    browser.photograph("fleet-empty");
    browser.click("a[href='/new']");
    browser.type("#site", PUMP.site());
    browser.type("#asset", PUMP.asset());
    browser.type("#file", example("pump-normal.csv").toString());
    browser.photograph("upload");
    browser.click("#upload");
    browser.awaitText("#imported", "are new");
    browser.awaitText("#quality", SENSOR, "100 %");
    browser.eventually(() -> browser.script("document.querySelector('#train')?.click()"));
    browser.awaitText("#back-test-result", "Model 1 would have raised", "flatters");
    browser.awaitCount(".plot", 4);
    browser.photograph("data");
    browser.click(".brand");
    browser.click("a[href$='/assets/" + PUMP.asset() + "']");
    browser.click("nav a[href$='/data']");
    browser.click("#run-back-test");
    browser.awaitText("#back-test-result", "Model 1 would have raised");
  }

  private void hearOfAnAlertAndAnswerIt() throws IOException {
    browser.click(".brand");
    browser.awaitText("#fleet", "monitoring");
    system.publish(
        new AssetId(PUMP.site(), "fan-3"),
        "test",
        List.of(Row.of(Instant.now(), Map.of("speed", 1.0))));
    system.publish(
        PUMP,
        "test",
        new TableReader(ReadOptions.DEFAULT, Limits.OF_A_FILE)
            .read(example("pump-later.csv"))
            .series(Interval.HOUR)
            .rows());
    browser.awaitText("#fleet tbody tr", "pump-7", SENSOR);
    browser.awaitText("#health", "not getting through");
    browser.photograph("fleet");
    browser.type("body", "/");
    browser.type(":focus", "FAN");
    browser.awaitCount("#fleet tbody tr", 1);
    browser.awaitText("#fleet", "fan-3", "1 of the 336 rows");

    browser.click("nav a[href='/alerts']");
    browser.awaitText("#alerts", SENSOR);
    browser.photograph("alerts");
    browser.click("#alerts td a");
    browser.awaitText(".lead", SENSOR, "above expected");
    browser.awaitText("#plots", "Score", SENSOR);
    browser.pressByKeyboard("acknowledge");
    browser.awaitText("#alert", "Acknowledged by admin");
    assertThat(browser.script("return document.activeElement.id"))
        .as("the focus outlasts an update")
        .isEqualTo("acknowledge");
    browser.pressByKeyboard("fault");
    browser.awaitCount("#fault[aria-pressed=true]", 1);
    browser.type("#comment", "<script>alert(2)</script> {inject:frame}");
    browser.click("#add-comment");
    browser.awaitText("#comments", "admin: <script>alert(2)</script> {inject:frame}");
    browser.photograph("alert");
  }

  private void lookAtTheAsset() throws IOException {
    String start = browser.find("#alert time").getDomAttribute("datetime");
    browser.awaitText(
        "#alert time",
        Instant.parse(start).atZone(ZoneId.of(Browser.ZONE)).toLocalTime().toString());
    browser.click("#zone");
    browser.awaitText("#alert time", start.substring(0, 16).replace('T', ' '));
    browser.click("#asset");
    browser.awaitCount(".plot canvas", 4);
    browser.awaitText(".plot-key", "alert", "model swap");
    browser.photograph("asset");
    browser.drag(".u-over", 200);
    browser.eventually(
        () ->
            assertThat(
                    browser.script(
                        "return performance.getEntriesByType('resource').map(entry =>"
                            + " entry.name).join()"))
                .asString()
                .contains("/plots?from="));
    assertThat(browser.errors()).isEmpty();
  }

  private void approveAndRollBack() throws Exception {
    // So that the next model waits for approval.
    system.send("POST", PUMP, "/models/1/pin", "");
    browser.click(".tabs a[href$=models]");
    browser.click("#train");
    browser.awaitText("#models", "Model 2", "a training is asked for", "Compared");
    browser.awaitCount("#approve-2", 1);
    browser.photograph("models");
    browser.click("#approve-2");
    browser.awaitText("#models section", "Model 2 in use");
    browser.click("#roll-back");
    browser.confirm();
    browser.awaitText("#models", "Model 1 in use pinned");
  }

  private void importMachinesAndCorrectOne() throws IOException {
    Path fans =
        Files.writeString(
            folder.resolve("fans.csv"),
            "time,fan_id,speed\n01/03/2026 00:00,F1,10\n01/03/2026 00:00,F2,30\n"
                + "01/03/2026 01:00,F1,11\n01/03/2026 01:00,F2,31\n");
    browser.open(system.url() + "/new");
    browser.type("#site", "hall");
    browser.type("#file", fans.toString());
    browser.click("#upload");
    browser.awaitText(".outcome", "is ambiguous");
    browser.type(".asked [name=dateOrder]", "day-first");
    browser.click("#upload");
    browser.awaitText(".outcome", "F2 goes to the new asset F2, with 2 new rows");
    browser.click(".outcome .next");
    browser.click("a[href$='/assets/F2']");
    browser.click(".tabs a[href$=corrections]");
    browser.click("#rename-signal summary");
    browser.type("#rename-signal [name=to]", "rpm");
    browser.click("#rename-signal button");
    browser.awaitText("#rename-signal .outcome", "Nothing has changed yet");
    browser.photograph("corrections");
    browser.click("#rename-signal .next");
    browser.awaitText("#imported", "is renamed to \"rpm\"");
    Path orders =
        Files.writeString(
            folder.resolve("orders.csv"),
            "Fan;Component;Reported\nF1;Belt;2026-03-02\nF2;Bearing;2026-03-03\n");
    browser.click(".tabs a[href$=work-orders]");
    browser.type("#import-orders [name=file]", orders.toString());
    browser.click("#import-orders button");
    browser.awaitText(".outcome", "1 new work order", "1 for other machines");
    browser.click(".outcome .next");
    browser.awaitText("#orders", "Bearing");
    browser.photograph("work-orders");
    assertThat(browser.errors()).allMatch(error -> error.contains(" 400 "));
  }

  private void moveAMachineAndCopyItsSite() throws Exception {
    browser.click(".tabs a[href$=about]");
    browser.type("#profile [name=area]", "Roof", Keys.ENTER);
    browser.awaitText("#imported", "It is saved");
    browser.type("#move [name=asset]", Keys.END, "-north", Keys.ENTER);
    browser.awaitText("#whereabouts", "hall/F2");
    browser.photograph("about");

    Path archive =
        Files.write(folder.resolve("hall.zip"), system.downloadOfSite("hall", "/archive"));
    browser.open(system.url() + "/sites");
    browser.type("#import-archive [name=archive]", archive.toString());
    browser.type("#import-archive [name=site]", "copy", Keys.ENTER);
    browser.awaitText("#imports", "Assets imported: 2");
    browser.photograph("archive");
    browser.open(system.url() + "/?q=roof");
    browser.awaitCount("#fleet tbody tr", 2);
  }

  private void configureTheAgent() throws IOException {
    browser.click("nav a[href='/agents']");
    browser.click("#agents a");
    browser.find("#yaml").clear();
    browser.type("#yaml", "graze: 1m");
    browser.click("#save");
    browser.awaitText(".outcome", "graze");
    browser.find("#yaml").clear();
    browser.type("#yaml", "grace: 1m");
    browser.click("#save");
    browser.awaitText("#agent", "Version 1", "waiting");
    browser.click("#rotate");
    browser.awaitText("#issued", "agent/plant-a/gateway-1");
    browser.photograph("agent");
    assertThat(browser.errors()).allMatch(error -> error.contains(" 400 "));
  }

  private void lookAsAViewer() throws Exception {
    browser.click("#log-out");
    browser.awaitCount("#token", 1);
    String token =
        system.api("POST", "/tokens", "{'name': 'guest', 'role': 'viewer'}").get("token").asText();
    browser.open(system.url() + "/login?next=/sites/plant-a/assets/pump-7/models#" + token);
    browser.awaitText("#models", "Model 2");
    assertThat(browser.url()).doesNotContain(token);
    browser.awaitCount("main button", 0);
    browser.open(system.url() + "/notifications");
    browser.awaitText("main", "needs the role admin");
    assertThat(browser.errors()).allMatch(error -> error.matches(".* 40[13] .*"));
  }

  private void openAReport() throws Exception {
    Files.write(folder.resolve("pump.m2ad"), system.download(PUMP, "/models/1/file"));
    try (Launched detect =
        Launched.m2ad(
            folder,
            "detect",
            "--model",
            "pump.m2ad",
            "--data",
            "pump-later.csv",
            "--report",
            "report.html")) {
      detect.awaitSuccess();
    }
    browser.open(folder.resolve("report.html").toUri().toString());
    browser.awaitCount(".plot canvas", 4);
    browser.awaitText("table", SENSOR);
    browser.photograph("report");
    assertThat(browser.script("return performance.getEntriesByType('resource').length"))
        .isEqualTo(0L);
    assertThat(browser.errors()).isEmpty();
  }
}
