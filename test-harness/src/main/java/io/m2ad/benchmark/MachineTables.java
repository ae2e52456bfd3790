package io.m2ad.benchmark;

import io.m2ad.benchmark.Machines.Result;
import io.m2ad.benchmark.Machines.Setup;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Prints the results on the machine cases. */
record MachineTables(List<Result> results, PrintWriter out) {
  /** The families of the overall figures. Any other is reported apart. */
  private static final List<String> SEVEN =
      List.of("gas", "wind", "transformer", "van", "water", "bearings", "plant");

  private static final String LOGGED_FAILURES = "turbine";
  private static final List<String> APART = List.of("well", "flow", LOGGED_FAILURES);
  private static final List<String> FIGURES =
      List.of(
          "coverage",
          "added wear",
          "real faults",
          "slow wear",
          "found",
          "false share",
          "false alerts");

  /** One method on a part of the cases. */
  private record Line(String title, String part, List<Result> results) {
    Stream<CaseFigures> cases(String family) {
      return results.stream()
          .filter(result -> result.machine().family().equals(family))
          .map(Result::figures);
    }

    MachineFigures of(String family) {
      return MachineFigures.ofFamily(cases(family).toList());
    }

    List<MachineFigures> seven() {
      return SEVEN.stream()
          .filter(family -> cases(family).findAny().isPresent())
          .map(this::of)
          .toList();
    }
  }

  void print() {
    printOverall();
    printByFamily(
        "Coverage / false share",
        figures -> share(figures.coverage()) + " / " + percent(figures.falseShare()));
    printByFamily(
        "Found / false alerts per 1,000 rows",
        figures -> share(figures.found()) + " / " + Markdown.figure("%.1f", figures.falseAlerts()));
    printLifeCycle();
  }

  private void printOverall() {
    table(
        "Over the seven families, and the turbines' logged failures",
        List.of("detector", "cases", "families"),
        FIGURES,
        List.of("worst family's false share", "failures warned of"));
    for (Line line : lines()) {
      List<Double> failures =
          line.cases(LOGGED_FAILURES).flatMap(one -> one.faults().stream()).toList();
      row(
          List.of(line.title, line.part, String.valueOf(line.seven().size())),
          cells(MachineFigures.over(line.seven())),
          List.of(
              percent(
                  line.seven().stream()
                      .mapToDouble(MachineFigures::falseShare)
                      .max()
                      .orElse(Double.NaN)),
              failures.isEmpty()
                  ? ""
                  : failures.stream().filter(share -> share > 0).count()
                      + " of "
                      + failures.size()));
    }
  }

  private void printByFamily(String title, Function<MachineFigures, String> cell) {
    out.println();
    table(title, List.of("detector", "cases"), families(), List.of());
    for (Line line : lines()) {
      row(
          List.of(line.title, line.part),
          families().stream()
              .map(
                  family ->
                      line.cases(family).findAny().isEmpty() ? "" : cell.apply(line.of(family)))
              .toList(),
          List.of());
    }
  }

  private void printLifeCycle() {
    List<String> detectors =
        results.stream()
            .map(Result::detector)
            .distinct()
            .filter(
                name ->
                    !line(name, Setup.PLAIN).results.isEmpty()
                        && !line(name, Setup.LIFE_CYCLE).results.isEmpty())
            .toList();
    if (detectors.isEmpty()) {
      return;
    }
    out.println();
    table("False share without / with the life cycle", List.of("detector"), families(), List.of());
    for (String name : detectors) {
      row(
          List.of(name),
          families().stream()
              .map(
                  family ->
                      percent(line(name, Setup.PLAIN).of(family).falseShare())
                          + " / "
                          + percent(line(name, Setup.LIFE_CYCLE).of(family).falseShare()))
              .toList(),
          List.of());
    }
  }

  void printEachCase() {
    out.println();
    table("Each case", List.of("detector", "case", "part"), FIGURES, List.of("healthy rows"));
    for (Result result : results) {
      row(
          List.of(result.title(), result.machine().name(), result.machine().part()),
          cells(MachineFigures.ofFamily(List.of(result.figures()))),
          List.of(String.valueOf(result.figures().healthyRows())));
    }
  }

  /** For each method: all cases if both parts were run, and then each part. */
  private List<Line> lines() {
    List<String> parts =
        results.stream().map(result -> result.machine().part()).distinct().sorted().toList();
    List<Line> lines = new ArrayList<>();
    for (String title : results.stream().map(Result::title).distinct().toList()) {
      Predicate<Result> own = result -> result.title().equals(title);
      if (parts.size() > 1) {
        lines.add(new Line(title, "all", results.stream().filter(own).toList()));
      }
      for (String part : parts) {
        lines.add(
            new Line(
                title,
                part,
                results.stream()
                    .filter(own.and(result -> result.machine().part().equals(part)))
                    .toList()));
      }
    }
    return lines;
  }

  private Line line(String detector, Setup setup) {
    return new Line(
        detector,
        "all",
        results.stream()
            .filter(result -> result.detector().equals(detector) && result.setup() == setup)
            .toList());
  }

  private List<String> families() {
    List<String> run = results.stream().map(result -> result.machine().family()).toList();
    return Stream.of(SEVEN, APART, run)
        .flatMap(List::stream)
        .distinct()
        .filter(run::contains)
        .toList();
  }

  private static List<String> cells(MachineFigures figures) {
    return List.of(
        share(figures.coverage()),
        share(figures.addedWear()),
        share(figures.realFaults()),
        share(figures.slowWear()),
        share(figures.found()),
        percent(figures.falseShare()),
        Markdown.figure("%.2f", figures.falseAlerts()));
  }

  private static String share(double value) {
    return Markdown.figure("%.2f", value);
  }

  private static String percent(double share) {
    return Markdown.figure("%.1f %%", 100 * share);
  }

  private void table(String title, List<String> left, List<String> middle, List<String> right) {
    out.printf("%s:%n%n", title);
    out.println(Markdown.head(Stream.of(left, middle, right).flatMap(List::stream)));
  }

  private void row(List<String> left, List<String> middle, List<String> right) {
    out.println(Markdown.line(Stream.of(left, middle, right).flatMap(List::stream)));
  }
}
