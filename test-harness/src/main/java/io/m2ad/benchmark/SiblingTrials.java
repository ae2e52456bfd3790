package io.m2ad.benchmark;

import io.m2ad.benchmark.LabelledAsset.Rows;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.TrainingRows;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.training.BorrowingTrainer;
import io.m2ad.training.Progress;
import io.m2ad.training.Trainer;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** What a machine gains from its siblings, which are the other cases of its family. */
record SiblingTrials(ResultCache kept, Machines machines, PrintWriter out) {
  /** The families whose cases are different machines of one type. */
  private static final Set<String> FLEETS = Set.of("wind", "van");

  private static final String WITH_FAILURES = "turbine";
  private static final List<Integer> OWN_DAYS = List.of(14, 2);

  /** The new machine has the end of its history. All its live rows get the one borrowed model. */
  void printColdStart(List<MachineCase> cases) throws IOException {
    out.println(
        Markdown.head(
            "case", "part", "model", "own rows", "coverage", "of its own model's", "false share"));
    for (MachineCase machine : cases) {
      List<MachineCase> siblings = siblingsOf(machine, cases);
      if (FLEETS.contains(machine.family()) && !siblings.isEmpty()) {
        Rows rows = machine.rows();
        MachineFigures full = figuresOf(machines.figures("m2ad", Machines.Setup.PLAIN, machine));
        printLine(machine, "its own", rows.train().rows().size(), full, full);
        for (int days : OWN_DAYS) {
          Series own = lastDays(rows.train(), days);
          CaseFigures borrowed =
              kept.scored(
                  "cold-start/%d/%s".formatted(days, keyOf(machine, siblings)),
                  CaseFigures.class,
                  () -> judge(machine, rows.test(), borrow(own, siblings, definitionOf(rows))));
          printLine(
              machine,
              "borrowed, at %d days".formatted(days),
              own.rows().size(),
              figuresOf(borrowed),
              full);
        }
      }
    }
  }

  /** Whether a failure shows in a sensor's distance from the same sensor on its siblings. */
  void printComparison(List<MachineCase> cases) throws IOException {
    out.println(
        Markdown.head("case", "part", "judged", "failures warned of", "coverage", "false share"));
    for (MachineCase machine : cases) {
      List<MachineCase> siblings = siblingsOf(machine, cases);
      if (machine.family().equals(WITH_FAILURES) && !siblings.isEmpty()) {
        printFailures(machine, "alone", machines.figures("m2ad", Machines.Setup.PLAIN, machine));
        printFailures(
            machine,
            "less its siblings",
            kept.scored(
                "sibling-comparison/" + keyOf(machine, siblings),
                CaseFigures.class,
                () -> compared(machine, siblings.stream().map(MachineCase::rows).toList())));
      }
    }
  }

  private static CaseFigures compared(MachineCase machine, List<Rows> siblings) {
    Rows rows = machine.rows();
    Model model =
        Trainer.train(
            less(rows.train(), siblings.stream().map(Rows::train).toList()),
            definitionOf(rows),
            Progress.NONE);
    List<Series> beside = siblings.stream().map(Rows::test).toList();
    return CaseFigures.of(
        machine.truth(), rows.test(), live -> Machines.flagsOf(model, less(live, beside)));
  }

  /** Each number less the siblings' mean at the same time; one that no sibling has is missing. */
  static Series less(Series own, List<Series> siblings) {
    Map<Instant, List<Row>> others =
        siblings.stream()
            .flatMap(sibling -> sibling.rows().stream())
            .collect(Collectors.groupingBy(Row::time, HashMap::new, Collectors.toList()));
    List<Row> rows = new ArrayList<>();
    for (Row row : own.rows()) {
      Map<String, Double> differences = new LinkedHashMap<>();
      row.numbers()
          .forEach(
              (signal, value) ->
                  others.getOrDefault(row.time(), List.of()).stream()
                      .mapToDouble(other -> other.number(signal))
                      .filter(Double::isFinite)
                      .average()
                      .ifPresent(mean -> differences.put(signal, value - mean)));
      if (!differences.isEmpty()) {
        rows.add(Row.of(row.time(), differences));
      }
    }
    return new Series(own.interval(), rows);
  }

  /** At least as many rows as a machine waits for before it borrows. */
  static Series lastDays(Series history, int days) {
    List<Row> rows = history.rows();
    Instant before = rows.get(rows.size() - 1).time().minus(Duration.ofDays(days));
    long within = rows.stream().filter(row -> row.time().isAfter(before)).count();
    int count = (int) Math.min(rows.size(), Math.max(within, TrainingRows.LEAST_TO_BORROW));
    return new Series(history.interval(), rows.subList(rows.size() - count, rows.size()));
  }

  private static Model borrow(Series own, List<MachineCase> siblings, AssetDefinition definition) {
    return new BorrowingTrainer(
            own,
            siblings.stream()
                .map(
                    sibling -> new BorrowingTrainer.Sibling(sibling.name(), sibling.rows().train()))
                .toList(),
            definition)
        .train(Progress.NONE);
  }

  private static CaseFigures judge(MachineCase machine, Series live, Model model) {
    return CaseFigures.of(machine.truth(), live, rows -> Machines.flagsOf(model, rows));
  }

  private static AssetDefinition definitionOf(Rows rows) {
    return Variant.DEFAULT.trainer(rows, Machines.SEED).definition();
  }

  private static List<MachineCase> siblingsOf(MachineCase machine, List<MachineCase> cases) {
    return cases.stream()
        .filter(other -> other.family().equals(machine.family()) && !other.equals(machine))
        .toList();
  }

  private static String keyOf(MachineCase machine, List<MachineCase> siblings) throws IOException {
    List<String> keys = new ArrayList<>();
    for (MachineCase sibling : siblings) {
      keys.add(sibling.key());
    }
    return machine.key() + "." + Integer.toHexString(keys.hashCode());
  }

  private static MachineFigures figuresOf(CaseFigures one) {
    return MachineFigures.ofFamily(List.of(one));
  }

  private void printLine(
      MachineCase machine, String model, int rows, MachineFigures figures, MachineFigures full) {
    out.println(
        Markdown.line(
            machine.name(),
            machine.part(),
            model,
            String.valueOf(rows),
            Markdown.figure("%.2f", figures.coverage()),
            Markdown.figure("%.0f %%", 100 * figures.coverage() / full.coverage()),
            Markdown.figure("%.1f %%", 100 * figures.falseShare())));
  }

  private void printFailures(MachineCase machine, String judged, CaseFigures figures) {
    out.println(
        Markdown.line(
            machine.name(),
            machine.part(),
            judged,
            "%d of %d"
                .formatted(
                    figures.faults().stream().filter(share -> share > 0).count(),
                    figures.faults().size()),
            Markdown.figure("%.2f", figuresOf(figures).coverage()),
            Markdown.figure("%.1f %%", 100 * figuresOf(figures).falseShare())));
  }
}
