package io.m2ad.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class BenchmarkTest {
  @TempDir Path folder;

  private List<String> run(String... more) {
    StringWriter out = new StringWriter();
    assertThat(
            new CommandLine(new Benchmark())
                .setOut(new PrintWriter(out, true))
                .execute(
                    Stream.concat(
                            Stream.of(
                                folder.toString(),
                                "--results",
                                folder.resolve("results").toString(),
                                "--sets",
                                "SKAB",
                                "--tables",
                                "accuracy"),
                            Arrays.stream(more))
                        .toArray(String[]::new)))
        .isZero();
    return out.toString().lines().toList();
  }

  /**
   * A run in SKAB's layout. Its label column marks a spike in the sensors, and another stretch that
   * has none.
   */
  @Test
  void everyMethodSeesTheSensorsAndNoneTheLabelsAndASecondRunReusesTheResults() throws IOException {
    Random random = new Random(1);
    Path file = Files.createDirectories(folder.resolve("skab/valve")).resolve("0.csv");
    Files.writeString(
        file,
        "datetime;a;b;anomaly\n"
            + IntStream.range(0, 900)
                .mapToObj(
                    t -> {
                      double wave = Math.sin(t / 3.0) + 0.02 * random.nextGaussian();
                      return "%d;%s;%s;%d\n"
                          .formatted(
                              1_600_000_000 + t,
                              t >= 500 && t < 510 ? 30 : wave,
                              wave,
                              t % 300 >= 200 && t % 300 < 210 ? 1 : 0);
                    })
                .collect(Collectors.joining()));
    List<String> table = run();
    assertThat(table).filteredOn(line -> line.startsWith("| SKAB")).hasSize(1 + Control.ALL.size());
    for (String method : List.of("m2ad", "4-sigma", "pca", "rcf")) {
      Tally tally =
          new ObjectMapper()
              .readValue(
                  folder
                      .resolve(
                          "results/%s/SKAB/%s/valve-0.seed-1.json"
                              .formatted(method.equals("m2ad") ? "scored" : "controls", method))
                      .toFile(),
                  Tally.class);
      assertThat(tally.get(Tally.Count.ANOMALOUS_ROWS)).isEqualTo(20);
      assertThat(tally.get(Tally.Count.ANOMALOUS_FLAGGED)).as(method).isBetween(1.0, 12.0);
    }
    Path network = folder.resolve("results/networks/SKAB/m2ad/valve-0.seed-1.bin");
    byte[] trained = Files.readAllBytes(network);
    List<String> ablated =
        run(
            "--rescore",
            "--methods",
            Variant.ABLATIONS.stream().map(Variant::title).collect(Collectors.joining(",")));
    assertThat(ablated)
        .filteredOn(line -> line.startsWith("| SKAB"))
        .hasSameSizeAs(Variant.ABLATIONS);
    assertThat(folder.resolve("results/scored/SKAB/m2ad")).doesNotExist();
    assertThat(folder.resolve("results/networks/SKAB").toFile().list()).containsExactly("m2ad");
    assertThat(network)
        .as("it holds its training time, so a new one would differ")
        .hasBinaryContent(trained);

    List<String> rescored = run();
    Files.writeString(file, "no longer readable");
    assertThat(run()).isEqualTo(rescored);
  }
}
