package io.m2ad.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.openqa.selenium.Keys;

/** How an admin connects a site in the console, by the guide's commands. */
final class AgentSteps {
  private static final String READINGS =
      "time,amps\n2026-03-01T00:00:00Z,12.5\n2026-03-01T01:00:00Z,123456.75\n";

  private AgentSteps() {}

  static void enrolStartEditAndRevoke(Desk desk) throws Exception {
    Browser browser = desk.browser();
    Path logged =
        Files.writeString(
            Files.createDirectory(desk.folder().resolve("logger")).resolve("mixer.csv"), READINGS);
    browser.open("/agents?site=works&asset=mixer#enrolment");
    browser.type("#source", "gateway-1");
    browser.type("#input-0-path", logged.toString(), Keys.ENTER);
    browser.awaitText("#start-command", "edge --config agent.yaml");
    browser.follow("Download agent.yaml");
    Path downloaded = desk.folder().resolve("agent.yaml");
    browser.eventually(() -> assertThat(downloaded).isNotEmptyFile());
    Path gateway = Files.createDirectory(desk.folder().resolve("gateway"));
    Files.move(downloaded, gateway.resolve("agent.yaml"));

    List<String> commands = GuideCommands.of("connecting-a-site.md");
    assertThat(commands).hasSize(2);
    GuideCommands.run(gateway, commands.get(0));
    try (Launched agent = GuideCommands.start(gateway, commands.get(1))) {
      browser.click("#enrolled");
      browser.awaitText("#values-0", "amps", "mixer", "123456.75");
      browser.click("#edit-inputs summary");
      browser.click("#input-0-add-signal");
      browser.type("#input-0-signal-0-column", "amps");
      browser.type("#input-0-signal-0-unit", "A", Keys.ENTER);
      browser.awaitText("#done", "now runs version 1");
      browser.click("#revoke");
      browser.confirm();
      browser.awaitText("#login", "no login of its own");
      assertThat(agent.process().isAlive()).as(agent.err()).isTrue();
    }
  }
}
