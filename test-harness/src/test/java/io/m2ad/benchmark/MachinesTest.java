package io.m2ad.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import io.m2ad.cli.Main;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class MachinesTest {
  private static final int HISTORY = 400;
  private static final int FAULT = HISTORY + 100;

  @TempDir Path folder;
  private final StringWriter out = new StringWriter();

  /** Two cases with one history. In both, s2 jumps for the last 20 rows. */
  @BeforeEach
  void writeCases() throws IOException {
    List<Row> rows = Simulation.CORRELATED.rows(FAULT + 20, 4, 1);
    for (String name : List.of("van-1", "van-39")) {
      Path machine = Files.createDirectories(folder.resolve("machines").resolve(name));
      write(machine.resolve("live.csv"), rows.subList(HISTORY, rows.size()));
      Files.writeString(
          machine.resolve("case.json"),
          """
          {"family": "van", "history": "../history.csv", "covariates": ["s0"],
           "faults": [{"first": "%s", "last": "%s", "sensors": ["s2"]}],
           "wear": [{"run": 1, "sensor": "s1", "firstRow": 20, "lastRow": 39, "rise": 400}]}
          """
              .formatted(Simulation.hour(FAULT), Simulation.hour(FAULT + 19)));
    }
    write(folder.resolve("machines/history.csv"), rows.subList(0, HISTORY));
  }

  private static void write(Path file, List<Row> rows) throws IOException {
    Stream<String> lines =
        rows.stream()
            .map(
                row ->
                    "%s,%s,%s,%s,%s"
                        .formatted(
                            row.time(),
                            row.number("s0"),
                            row.number("s1"),
                            row.number("s2")
                                + (row.time().isBefore(Simulation.hour(FAULT)) ? 0 : 30),
                            row.number("s3")));
    Files.write(file, Stream.concat(Stream.of("time,s0,s1,s2,s3"), lines).toList());
  }

  private int run(CommandLine command, String... arguments) {
    PrintWriter both = new PrintWriter(out, true);
    return command.setOut(both).setErr(both).execute(arguments);
  }

  private int benchmark(String... more) {
    return run(
        new CommandLine(new Benchmark()),
        Stream.concat(
                Stream.of(folder.toString(), "--results", at("results"), "--tables", "machines"),
                Arrays.stream(more))
            .toArray(String[]::new));
  }

  private void m2ad(String... arguments) {
    CommandLine command =
        new CommandLine(Main.class).registerConverter(Interval.class, Interval::parse);
    assertThat(run(command, arguments)).as(out.toString()).isZero();
  }

  private String at(String name) {
    return folder.resolve(name).toString();
  }

  private Machines machines() {
    return new Machines(new ResultCache(folder.resolve("results"), new PrintWriter(out)));
  }

  @Test
  void everyMethodNamesTheFaultySensorAndASharedHistoryIsTrainedOnce() throws IOException {
    assertThat(benchmark("--setups", "plain,life-cycle", "--each-case"))
        .as(out.toString())
        .isZero();
    MachineCase machine = MachineCase.allIn(folder.resolve("machines")).get(0);
    for (String method : List.of("m2ad", "limits", "pca", "rcf")) {
      assertThat(out.toString())
          .contains("| %s | all | 1 |".formatted(method))
          .contains("| %s | van-1 | tuning |".formatted(method))
          .contains("| %s | van-39 | set aside |".formatted(method));
      CaseFigures figures = machines().figures(method, Machines.Setup.PLAIN, machine);
      assertThat(figures.faults().get(0)).as(method).isGreaterThan(0.2);
      assertThat(figures.wear().get(0)).as(method).isGreaterThan(0.2);
    }
    assertThat(out.toString()).contains("False share without / with the life cycle");
    assertThat(folder.resolve("results/networks/machines/m2ad").toFile().list()).hasSize(1);
  }

  @Test
  void theFlagsAndFirstSensorsAreThoseOfTheDetectCommand() throws IOException {
    m2ad("train", "--data", at("machines/history.csv"), "--covariates", "s0", "--out", at("model"));
    m2ad(
        "detect",
        "--model",
        at("model"),
        "--data",
        at("machines/van-1/live.csv"),
        "--scores",
        at("scores.csv"));
    List<String> lines = Files.readAllLines(folder.resolve("scores.csv"));
    List<String> header = List.of(lines.get(0).split(",", -1));
    Map<Instant, String> detected =
        lines.stream()
            .map(line -> line.split(",", -1))
            .filter(cells -> cells[header.indexOf("anomalous")].equals("true"))
            .collect(
                Collectors.toMap(
                    cells -> Instant.parse(cells[0]),
                    cells -> cells[header.indexOf("top_sensors")].split("\\|", -1)[0]));
    MachineCase machine = MachineCase.allIn(folder.resolve("machines")).get(0);
    LabelledAsset.Rows rows = machine.rows();
    assertThat(machines().flagger("m2ad", Machines.Setup.PLAIN, machine, rows).flag(rows.test()))
        .isNotEmpty()
        .isEqualTo(detected);
  }

  @Test
  void aFaultIsKnownFromItsEarlierRunAndWearIsDatedByRowsThatCameBefore() throws IOException {
    List<String> live = Files.readAllLines(folder.resolve("machines/van-1/live.csv"));
    Files.write(folder.resolve("machines/van-1/earlier.csv"), live);

    assertThat(
            benchmark(
                "--tables",
                "seen-before,time-to-limit",
                "--detectors",
                "limits",
                "--part",
                "tuning"))
        .as(out.toString())
        .isZero();
    assertThat(out.toString())
        .contains("| the longest, whole | tuning | 1 of 1 | 0 of 1 | 0 of 1 | 1 of 1 |")
        .contains("| all added wear | tuning |", "| step | tuning |");

    MachineCase machine = MachineCase.allIn(folder.resolve("machines")).get(0);
    LabelledAsset.Rows rows = machine.rows();
    List<LimitTrial> trials = new ArrayList<>();
    LimitTrials.of(machine, rows, machines().model(machine, rows), trials::add);
    assertThat(trials)
        .filteredOn(trial -> trial.reached() != null)
        .isNotEmpty()
        .allSatisfy(trial -> assertThat(trial.now()).isBefore(trial.reached()));
  }

  @Test
  void aCovariateThatIsNotNamedIsASensor() throws IOException {
    MachineCase machine = MachineCase.allIn(folder.resolve("machines")).get(0);
    assertThat(machine.rows().sensors()).containsExactly("s1", "s2", "s3");
    assertThat(machine.withNoCovariateNamed().rows().sensors()).contains("s0");
    assertThat(machine.withNoCovariateNamed().historyKey()).isNotEqualTo(machine.historyKey());
  }

  @Test
  void aPartLeavesTheOtherOutAndAnUnknownNameIsRefused() {
    assertThat(benchmark("--detectors", "limits", "--part", "tuning", "--each-case")).isZero();
    assertThat(out.toString()).contains("van-1").doesNotContain("van-39", "set aside");
    assertThat(benchmark("--cases", "vans")).isEqualTo(2);
    assertThat(out.toString()).contains("\"vans\" is not one of the families and cases");
    assertThat(benchmark("--detectors", "nosuch")).isEqualTo(2);
  }
}
