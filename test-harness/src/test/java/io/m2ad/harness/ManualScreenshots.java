package io.m2ad.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** Takes the manual's pictures from the demo. {@code test-harness/screenshots} runs it. */
class ManualScreenshots {
  private static final Path IMAGES = Launched.ROOT.resolve("docs/images");
  private static final String CONVEYOR = "/sites/demo/assets/conveyor-2";

  @TempDir Path folder;
  private final Set<Path> taken = new TreeSet<>();
  private Browser browser;

  @Test
  void eachPictureIsTakenAnew() throws Exception {
    try (Launched demo =
        Launched.m2ad(folder, "demo", "--data-dir", "data", "--http-port", 0, "--mqtt-port", 0)) {
      demo.awaitOutputOnError("Still running");
      MatchResult link =
          Pattern.compile("(http://\\S+)/login#(\\w+)")
              .matcher(demo.out())
              .results()
              .findFirst()
              .orElseThrow();
      try (Browser opened =
          new Browser(Browsers.chromium(folder, "Europe/Berlin"), link.group(1))) {
        browser = opened;
        browser.logIn(link.group(2));
        ofAnAlert();
        ofAnAsset();
        ofTheServer();
        ofTheFirstMachine();
        ofAnAgent();
      }
    }
    try (Stream<Path> images = Files.list(IMAGES)) {
      assertThat(images).containsExactlyInAnyOrderElementsOf(taken);
    }
  }

  private void take(String name, String from, String to) throws IOException {
    Path file = Files.createDirectories(IMAGES).resolve(name + ".png");
    browser.photograph(file, from, to);
    taken.add(file);
  }

  private void ofAnAlert() throws IOException {
    take("fleet", "body", "#fleet");
    browser.click("#fleet td a");
    take("alert", "body", "#alert table");
    browser.awaitText("#plots", "Sensors at fault");
    take("sensors-at-fault", "#plots h2", "#plots .plot:nth-child(4)");
  }

  private void ofAnAsset() throws IOException {
    browser.open(CONVEYOR + "/maintenance");
    browser.choose("[name=from]", "2027-03-02T06:00");
    browser.choose("[name=to]", "2027-03-02T14:00");
    browser.type("[name=note]", "New gearbox bearing");
    take("maintenance", "body", ".side");
    browser.follow("Shifts");
    take("shifts", "body", "#shifts");
    browser.follow("Sensitivity");
    browser.type("[name=falseAlertEvery]", "1 year", Keys.ENTER);
    take("sensitivity", "body", "#preview table");
  }

  private void ofTheServer() throws IOException {
    browser.open("/admin");
    take("system-health", "body", "#system");
    browser.follow("People and access");
    take("access", "body", "#give-access");
  }

  private void ofTheFirstMachine() throws IOException {
    Path examples = Launched.ROOT.resolve("examples");
    String later = Files.readString(examples.resolve("pump-later.csv"));
    Path file =
        Files.writeString(
            folder.resolve("pump-7.csv"),
            Files.readString(examples.resolve("pump-normal.csv"))
                + later.substring(later.indexOf('\n') + 1));
    browser.open("/new");
    browser.type("#file", file.toString());
    browser.retype("#site", "plant-a", Keys.ENTER);
    take("file-as-read", "body", "#to-signals");
    browser.click("#to-signals");
    browser.choose("[aria-label='Role of current']", "covariates");
    browser.drag("#picker .u-over", 0.01, 0.8);
    take("healthy-span", "#steps", "#picker");
    browser.click("#to-confirm");
    browser.click("#store");
    browser.awaitText("#decision", "Go live");
    take("back-test", "#steps", "#results .plot");
    browser.click("#go-live");
  }

  private void ofAnAgent() throws IOException {
    browser.open("/agents?site=plant-a&asset=pump-7");
    browser.type("#source", "gateway-2");
    browser.type("#input-0-path", "/var/log/plant/pump-7.csv");
    take("enrolment", "#enrolment", "#enrol");
    browser.open("/sites/demo/agents/gateway-1");
    take("agent", "#values-0", "#values-0 tbody tr:nth-child(6)");
  }
}
