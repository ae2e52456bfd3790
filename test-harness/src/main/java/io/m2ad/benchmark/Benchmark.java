package io.m2ad.benchmark;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.m2ad.core.BadInputException;
import io.m2ad.core.io.DurableFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs the product and the controls over public sets, keeps each result, and prints the table. */
@Command(
    name = "benchmark",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    description = "Measure m2ad and its controls on public data.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class Benchmark implements Callable<Integer> {
  private static final ObjectMapper JSON = new ObjectMapper();

  @Spec CommandSpec spec;

  @CommandLine.Parameters(
      paramLabel = "DATA",
      description = "The folder that holds smd, asd, nasa, skab and nab.")
  Path data;

  @Option(
      names = "--results",
      required = true,
      paramLabel = "FOLDER",
      description =
          "Where each result is kept, and reused from. Take a new one after a change to a method.")
  Path results;

  @Option(
      names = "--sets",
      split = ",",
      paramLabel = "NAME",
      description = "Default: ${DEFAULT-VALUE}.")
  List<String> sets = new ArrayList<>(Datasets.NAMES);

  @Option(
      names = "--methods",
      split = ",",
      paramLabel = "NAME",
      description = "Default: ${DEFAULT-VALUE}.")
  List<String> methods = new ArrayList<>(Method.NAMES);

  @Option(
      names = "--seeds",
      split = ",",
      paramLabel = "N",
      description = "Each asset runs once per seed, and the counts are pooled. Default: 1.")
  List<Long> seeds = new ArrayList<>(List.of(1L));

  public static void main(String[] args) {
    System.exit(new CommandLine(new Benchmark()).execute(args));
  }

  @Override
  public Integer call() {
    try {
      spec.commandLine().getOut().println(ResultTable.head());
      for (String set : sets) {
        for (String method : methods) {
          spec.commandLine().getOut().println(ResultTable.line(set, method, pooled(set, method)));
        }
      }
      return 0;
    } catch (BadInputException | IOException e) {
      spec.commandLine()
          .getErr()
          .println(
              "benchmark: "
                  + e.getMessage()
                  + (e instanceof NoSuchFileException ? ": no such file or folder" : ""));
      return 2;
    }
  }

  private Tally pooled(String set, String name) throws IOException {
    Method method = Method.named(name);
    Tally pooled = Tally.empty();
    for (Map.Entry<String, Datasets.Loader> asset : new Datasets(data).assets(set).entrySet()) {
      for (long seed : seeds) {
        Path folder = Files.createDirectories(results.resolve(set).resolve(name));
        Path kept = folder.resolve(asset.getKey().replace('/', '-') + ".seed-" + seed + ".json");
        if (!Files.exists(kept)) {
          spec.commandLine()
              .getErr()
              .printf("%s %s, %s, seed %d%n", set, asset.getKey(), name, seed);
          DurableFiles.replace(
              kept, JSON.writeValueAsBytes(measure(asset.getValue().load(), method, seed)));
        }
        JSON.readValue(kept.toFile(), Tally.class).counts().forEach(pooled::add);
      }
    }
    return pooled;
  }

  /** An asset that a method refuses stops the run: leaving it out would flatter the method. */
  private static Tally measure(LabelledAsset asset, Method method, long seed) {
    Duration before = cpuTime();
    Verdicts verdicts;
    try {
      verdicts = method.judge(asset.rows(), seed);
    } catch (BadInputException e) {
      throw e.at(asset.set() + " " + asset.name());
    }
    Duration used = cpuTime().minus(before);
    Tally tally = Tally.of(asset.truth(), verdicts, asset.rows().sensors());
    tally.add(Tally.Count.CPU_SECONDS, used.toMillis() / 1000.0);
    return tally;
  }

  private static Duration cpuTime() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
  }
}
