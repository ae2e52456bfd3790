package io.m2ad.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoIT {
  @Test
  void theDemoNamesTheBearingAndLeavesNothingBehind(@TempDir Path folder) throws IOException {
    Path scratch = Files.createDirectory(folder.resolve("scratch"));
    try (Launched demo =
        new Launched(
            folder,
            Map.of("M2AD_JAVA_OPTS", "-Djava.io.tmpdir=" + scratch),
            List.of(
                Launched.M2AD.toString(),
                "demo",
                "--exit",
                "--http-port",
                "0",
                "--mqtt-port",
                "0"))) {
      demo.awaitSuccess();
      assertThat(demo.out().lines())
          .anyMatch(
              line ->
                  line.matches(
                      "alert demo/conveyor-2 .* over threshold [\\d.]+: monitron/gearbox/.*"));
      assertThat(demo.err()).doesNotContain("WARN", "warning", "Exception");
    }
    assertThat(scratch).isEmptyDirectory();
  }
}
