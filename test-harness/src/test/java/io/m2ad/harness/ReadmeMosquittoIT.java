package io.m2ad.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the README's own commands for publishing rows. It needs Mosquitto's clients and curl. */
class ReadmeMosquittoIT {
  @Test
  void mosquittoPubFeedsAnAssetAndMosquittoSubHearsItsAlert(@TempDir Path folder)
      throws IOException {
    Matcher block =
        Pattern.compile("```sh\n([^`]*mosquitto_pub[^`]*)```")
            .matcher(Files.readString(Launched.ROOT.resolve("README.md")));
    assertThat(block.find()).isTrue();
    Files.createSymbolicLink(folder.resolve("examples"), Launched.ROOT.resolve("examples"));
    try (RunningSystem system = new RunningSystem(folder);
        Launched shell =
            new Launched(
                folder,
                Map.of(),
                List.of(
                    "sh",
                    "-ec",
                    block
                            .group(1)
                            .replace("1883", "" + system.mqttPort)
                            .replace("8080", "" + system.httpPort)
                        + "wait\n"))) {
      shell.awaitOutput("\"topSensors\":[{\"signal\":\"vibration\"");
    }
  }
}
