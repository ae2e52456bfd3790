package io.m2ad.harness;

import static org.assertj.core.api.Assertions.assertThat;

import io.m2ad.cli.plant.Stories;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoIT {
  @Test
  void theDemoTellsItsThreeStoriesAndLeavesNothingBehind(@TempDir Path folder) throws IOException {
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
      assertThat(
              demo.out()
                  .lines()
                  .filter(line -> line.contains("compressor-1"))
                  .collect(Collectors.joining("\n")))
          .contains("data-quality: no values from")
          .containsSubsequence(
              "reweight: the weights and the threshold are refitted",
              "reweight: the weights and the significance are those")
          .containsPattern("alert .*: " + Stories.DROPOUT_FAULT);
      assertThat(
              demo.out()
                  .lines()
                  .filter(line -> line.contains("compressor-2"))
                  .collect(Collectors.joining("\n")))
          .containsSubsequence(
              "(level-change)",
              "so it is a new normal",
              "model 2 is promoted",
              ": " + Stories.LATER_FAULT);
      assertThat(demo.out()).containsPattern("(?m)^console http://127.0.0.1:\\d+/login#m2ad_");
      assertThat(demo.err()).doesNotContain("WARN", "warning", "Exception");
    }
    assertThat(scratch).isEmptyDirectory();
  }
}
