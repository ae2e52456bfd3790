package io.m2ad.benchmark;

import io.m2ad.core.BadInputException;
import io.m2ad.core.detector.fusion.FusionDetector;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Measures the product and its controls, keeps each result, and prints the tables. */
@Command(
    name = "benchmark",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    description = "Measure m2ad and its controls on public and simulated data.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class Benchmark implements Callable<Integer> {
  private static final List<String> TABLES =
      List.of(
          "machines",
          "sensor-or-machine",
          "seen-before",
          "time-to-limit",
          "cold-start",
          "sibling-comparison",
          "accuracy",
          "confirmation",
          "ablations",
          "paper",
          "aer",
          "healthy",
          "healthy-detectors",
          "warnings",
          "plant",
          "wear",
          "dropout",
          "lifecycle",
          "lifecycle-detectors",
          "shifts",
          "control-faults",
          "simpleton",
          "explanations",
          "speed");
  private static final List<Method> METHODS =
      Stream.of(
              List.of(Variant.DEFAULT),
              Control.ALL,
              Variant.ABLATIONS,
              List.of(Variant.PAPER),
              Variant.OTHERS)
          .<Method>flatMap(List::stream)
          .toList();

  @Spec CommandSpec spec;

  @CommandLine.Parameters(
      paramLabel = "DATA",
      description = "The folder that holds machines, smd, asd, nasa, skab and nab.")
  Path data;

  @Option(
      names = "--results",
      required = true,
      paramLabel = "FOLDER",
      description =
          "Where each network and result is kept, and reused from. Take a new one after a change to"
              + " the training, a control or a metric.")
  Path results;

  @Option(
      names = "--rescore",
      description =
          "Drop the product's kept results and keep its networks, after a change to the scoring.")
  boolean rescore;

  @Option(
      names = "--tables",
      split = ",",
      paramLabel = "NAME",
      description = "Default: ${DEFAULT-VALUE}.")
  List<String> tables = new ArrayList<>(TABLES);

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
      description =
          "For the accuracy table; another detector, an ablation's name or paper will do too."
              + " Default: ${DEFAULT-VALUE}.")
  List<String> methods =
      new ArrayList<>(METHODS.stream().limit(1L + Control.ALL.size()).map(Method::title).toList());

  @Option(
      names = "--seeds",
      split = ",",
      paramLabel = "N",
      description =
          "For the public sets; counts are pooled over them. Default: 1,2,3 for m2ad on SMD, ASD,"
              + " MSL and SMAP, else 1.")
  List<Long> seeds = new ArrayList<>();

  @Option(
      names = "--paper-assets",
      split = ",",
      paramLabel = "NAME",
      description = "For the paper table. Default: ${DEFAULT-VALUE}.")
  List<String> paperAssets = new ArrayList<>(PublicSets.PAPER_ASSETS);

  @Mixin MachineOptions machines;

  @Option(
      names = "--command",
      hidden = true,
      description = "The built m2ad command, which the script gives.")
  Path launcher = Path.of("cli/target/m2ad/bin/m2ad");

  public static void main(String[] args) {
    System.exit(new CommandLine(new Benchmark()).execute(args));
  }

  @Override
  public Integer call() {
    try {
      List<String> titles = METHODS.stream().map(Method::title).toList();
      requireKnown("tables", tables, TABLES);
      requireKnown("sets", sets, Datasets.NAMES);
      requireKnown("methods", methods, titles);
      ResultCache kept = new ResultCache(results, spec.commandLine().getErr());
      if (rescore) {
        kept.forgetScores();
      }
      for (String table : tables) {
        print(
            table, kept, methods.stream().map(name -> METHODS.get(titles.indexOf(name))).toList());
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

  private void print(String table, ResultCache kept, List<Method> chosen) throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    Evaluation evaluation = new Evaluation(new Datasets(data), kept);
    PublicSets labelled = new PublicSets(evaluation, sets, seeds, out);
    out.printf("## %s%n%n", table);
    switch (table) {
      case "machines" -> new Machines(kept).print(machines, data, out);
      case "sensor-or-machine" -> new Diagnoses(kept).print(machines, data, out);
      case "seen-before" ->
          new SeenBefore(new Machines(kept), out).print(machines.chosenCases(data));
      case "time-to-limit" -> new TimesToLimit(kept, out).print(machines.chosenCases(data));
      case "cold-start" ->
          new SiblingTrials(kept, new Machines(kept), out)
              .printColdStart(machines.chosenCases(data));
      case "sibling-comparison" ->
          new SiblingTrials(kept, new Machines(kept), out)
              .printComparison(machines.chosenCases(data));
      case "accuracy" -> labelled.accuracy(chosen);
      case "confirmation" -> labelled.confirmation();
      case "ablations" -> labelled.ablations();
      case "paper" -> labelled.paper(paperAssets);
      case "aer" -> new AerAsPublished(evaluation, sets, seeds, out).print();
      case "healthy" -> new HealthyData(kept, out).print();
      case "healthy-detectors" -> new HealthyData(kept, out).printOtherDetectors();
      case "warnings" -> new SimulatedPlant(kept, out).printWarnings();
      case "plant" -> new SimulatedPlant(kept, out).print();
      case "wear" -> new SimulatedWear(kept, out).print();
      case "dropout" -> new SimulatedDropouts(kept, out).print();
      case "shifts" -> new RealShifts(evaluation, kept, out).print();
      case "control-faults" -> new ControlFaults(kept, out).print();
      case "simpleton" -> new UntrainedBaseline(evaluation, sets, out).print();
      case "explanations" ->
          new Explanations(evaluation, kept, sets, out)
              .print(List.of(Variant.DEFAULT, Variant.of(FusionDetector.NAME)));
      case "lifecycle-detectors" -> new SimulatedLives(kept, out).printOtherDetectors();
      case "lifecycle" -> new SimulatedLives(kept, out).print();
      default ->
          new Speed(launcher, kept.scratch(), out)
              .print("omi-1", evaluation.load("ASD", "omi-1").rows());
    }
    out.println();
  }

  static void requireKnown(String what, List<String> given, List<String> known) {
    for (String name : given) {
      if (!known.contains(name)) {
        throw new BadInputException(
            "%s is not one of the %s %s".formatted(BadInputException.quote(name), what, known));
      }
    }
  }
}
