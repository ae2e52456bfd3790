package io.m2ad.benchmark;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.series.Row;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Measures time and memory. Nothing is kept, as only figures from one run compare. */
record Speed(Path launcher, Path scratch, PrintWriter out) {
  private static final int ROWS = 5000;
  private static final int SENSORS = 30;

  void print(String name, LabelledAsset.Rows server) throws IOException {
    out.println(
        Markdown.head(
            "data",
            "sensors",
            "rows to train",
            "train, CPU s",
            "train, MiB",
            "rows to detect",
            "detect, CPU s",
            "detect, MiB"));
    commands(name, server.train().rows(), server.test().rows());
    for (int[] size : new int[][] {{ROWS, SENSORS}, {10 * ROWS, SENSORS}, {ROWS, 10 * SENSORS}}) {
      List<Row> rows = Simulation.MIXED.rows(2 * size[0], size[1], 1);
      commands("simulated", rows.subList(0, size[0]), rows.subList(size[0], rows.size()));
    }
    out.println();
    scoring(name);
  }

  private void commands(String name, List<Row> history, List<Row> later) throws IOException {
    Path model = scratch.resolve(name + ".m2ad");
    Path log = scratch.resolve("command.log");
    CommandCost train =
        CommandCost.of(
            launcher,
            log,
            "train",
            "--data",
            written(history, name + "-history.csv"),
            "--out",
            model);
    CommandCost detect =
        CommandCost.of(
            launcher, log, "detect", "--model", model, "--data", written(later, name + ".csv"));
    out.println(
        Markdown.line(
            name,
            String.valueOf(history.get(0).numbers().size()),
            String.valueOf(history.size()),
            Markdown.figure("%.1f", train.cpuSeconds()),
            Markdown.figure("%.0f", train.mebibytes()),
            String.valueOf(later.size()),
            Markdown.figure("%.1f", detect.cpuSeconds()),
            Markdown.figure("%.0f", detect.mebibytes())));
  }

  private void scoring(String name) throws IOException {
    Collection<RunResult> results;
    try {
      results =
          new Runner(
                  new OptionsBuilder()
                      .include(ScoringSpeed.class.getName())
                      .param("model", scratch.resolve(name + ".m2ad").toString())
                      .param("data", scratch.resolve(name + ".csv").toString())
                      .forks(2)
                      .warmupIterations(4)
                      .warmupTime(TimeValue.seconds(1))
                      .measurementIterations(5)
                      .measurementTime(TimeValue.seconds(1))
                      .addProfiler(GCProfiler.class)
                      .shouldFailOnError(true)
                      .output(scratch.resolve("jmh.log").toString())
                      .build())
              .run();
    } catch (RunnerException e) {
      throw new IOException("JMH failed; its output is in " + scratch.resolve("jmh.log"), e);
    }
    double forest =
        results.stream()
            .map(RunResult::getPrimaryResult)
            .filter(result -> result.getLabel().equals("rcf"))
            .findFirst()
            .orElseThrow()
            .getScore();
    out.println(Markdown.head("scoring " + name, "rows/s", "times rcf", "bytes allocated per row"));
    for (RunResult result : results) {
      double rate = result.getPrimaryResult().getScore();
      out.println(
          Markdown.line(
              result.getPrimaryResult().getLabel(),
              Markdown.figure("%.0f", rate),
              Markdown.figure("%.0f", rate / forest),
              Markdown.figure(
                  "%.0f",
                  requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm"))
                      .getScore())));
    }
  }

  private Path written(List<Row> rows, String file) throws IOException {
    Set<String> signals = rows.get(0).signals();
    Stream<String> lines =
        rows.stream()
            .map(
                row ->
                    row.time()
                        + signals.stream()
                            .map(signal -> "," + (float) row.number(signal))
                            .collect(Collectors.joining()));
    return Files.write(
        scratch.resolve(file),
        Stream.concat(Stream.of("time," + String.join(",", signals)), lines).toList());
  }
}
