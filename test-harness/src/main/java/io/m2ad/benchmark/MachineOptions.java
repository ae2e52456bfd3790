package io.m2ad.benchmark;

import io.m2ad.core.BadInputException;
import io.m2ad.core.detector.Detectors;
import io.m2ad.core.settings.Fields;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of the tables on the machine cases. */
final class MachineOptions {
  private static final List<String> PARTS = List.of("all", "tuning", "set-aside");

  @Option(
      names = "--machines",
      paramLabel = "FOLDER",
      description = "The folder of the machine cases. Default: machines in DATA.")
  @Nullable Path folder;

  @Option(
      names = "--detectors",
      split = ",",
      paramLabel = "NAME",
      description =
          "For the machines table: controls, detectors (a plus joins several), paper, or an"
              + " ablation of a refinement. Default: ${DEFAULT-VALUE}.")
  List<String> detectors =
      new ArrayList<>(
          Stream.concat(Stream.of(Detectors.DEFAULT), MachineControls.NAMES.stream()).toList());

  @Option(
      names = "--setups",
      split = ",",
      paramLabel = "NAME",
      description = "How each detector runs; a control is always plain. Default: ${DEFAULT-VALUE}.")
  List<String> setups = new ArrayList<>(Machines.Setup.NAMES);

  @Option(
      names = "--cases",
      split = ",",
      paramLabel = "NAME",
      description = "Machine cases, or whole families. Default: all.")
  List<String> cases = new ArrayList<>();

  @Option(
      names = "--part",
      paramLabel = "NAME",
      description = "Of those cases: all (the default), tuning or set-aside.")
  String part = "all";

  @Option(names = "--each-case", description = "Also print a line for each machine case.")
  boolean eachCase;

  List<MachineCase> chosenCases(Path data) throws IOException {
    List<MachineCase> all =
        MachineCase.allIn(Objects.requireNonNullElse(folder, data.resolve("machines")));
    Benchmark.requireKnown("parts", List.of(part), PARTS);
    Benchmark.requireKnown(
        "families and cases",
        cases,
        Stream.concat(all.stream().map(MachineCase::family), all.stream().map(MachineCase::name))
            .distinct()
            .toList());
    List<MachineCase> chosen =
        all.stream()
            .filter(
                one ->
                    cases.isEmpty() || cases.contains(one.name()) || cases.contains(one.family()))
            .filter(one -> part.equals("all") || one.isSetAside() == part.equals("set-aside"))
            .toList();
    if (chosen.isEmpty()) {
      throw new BadInputException("none of the chosen cases is in the %s part".formatted(part));
    }
    return chosen;
  }

  List<Machines.Setup> chosenSetups() {
    Benchmark.requireKnown("setups", setups, Machines.Setup.NAMES);
    return Stream.of(Machines.Setup.values())
        .filter(setup -> setups.contains(Fields.spelling(setup)))
        .toList();
  }
}
