package io.m2ad.benchmark;

import io.m2ad.core.model.Episode;
import io.m2ad.core.model.Episodes;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.Score;
import io.m2ad.core.series.Series;
import io.m2ad.lifecycle.recognition.FaultPattern;
import io.m2ad.lifecycle.recognition.KnownFaults;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Whether a fault is known again. Every alert of every case's earlier run is confirmed, with the
 * case's name as its cause, and the alerts of the live faults are held against those.
 */
record SeenBefore(Machines machines, PrintWriter out) {
  private static final List<Integer> EARLY_ROWS = List.of(1, 10, 50);

  /** A case's alerts, each as its flagged rows. */
  record Runs(MachineCase machine, List<List<Score>> earlier, List<List<Score>> live) {
    /** Of no rows, if the fault raised no alert. */
    List<Score> longest() {
      return live.stream().max(Comparator.comparingInt(List::size)).orElse(List.of());
    }
  }

  private record Confirmed(String cause, int alert) {}

  /**
   * @param first the cause that is listed first
   * @param firstIfUnseen the same, if the case's own earlier run is not confirmed
   */
  private record Answer(
      MachineCase machine,
      int rows,
      Optional<KnownFaults.Match<Confirmed>> first,
      Optional<KnownFaults.Match<Confirmed>> firstIfUnseen) {
    boolean isRight() {
      return first.filter(match -> match.fault().cause.equals(machine.name())).isPresent();
    }
  }

  void print(List<MachineCase> cases) throws IOException {
    List<Runs> all = new ArrayList<>();
    for (MachineCase machine : cases) {
      if (machine.hasEarlierRun()) {
        all.add(runsOf(machine));
      }
    }
    if (all.isEmpty()) {
      out.println("None of the chosen cases has an earlier.csv.");
    } else {
      printFigures(all);
    }
  }

  void printFigures(List<Runs> all) {
    out.println(
        Markdown.head(
            "alert",
            "cases",
            "right one first",
            "wrong one first",
            "none listed",
            "never seen, and called new"));
    List<Answer> whole = answers(all, runs -> List.of(runs.longest()));
    printParts("the longest, whole", whole);
    for (int rows : EARLY_ROWS) {
      printParts(
          "the longest, at its row " + rows,
          answers(all, runs -> List.of(runs.longest().stream().limit(rows).toList())));
    }
    printParts("every one, whole", answers(all, Runs::live));
    out.printf("%nEach case's longest alert:%n%n");
    out.println(Markdown.head("case", "part", "flagged rows", "first", "first, if never seen"));
    for (Answer answer : whole) {
      out.println(
          Markdown.line(
              answer.machine.name(),
              answer.machine.part(),
              String.valueOf(answer.rows),
              inWords(answer.first),
              inWords(answer.firstIfUnseen)));
    }
  }

  Runs runsOf(MachineCase machine) throws IOException {
    LabelledAsset.Rows rows = machine.rows();
    Model model = machines.model(machine, rows);
    Predicate<Score> atFault =
        row -> machine.truth().faults().stream().anyMatch(fault -> fault.contains(row.time()));
    return new Runs(
        machine,
        alertsIn(machine.earlierRun(rows.train().interval()), model),
        alertsIn(rows.test(), model).stream()
            .filter(alert -> alert.stream().anyMatch(atFault))
            .toList());
  }

  private static List<List<Score>> alertsIn(Series run, Model model) {
    Episodes episodes = new Episodes(model.manifest().definition().resolveAfter());
    List<Score> scores = new ArrayList<>();
    model.score(run, episodes.andThen(scores::add));
    return episodes.all().stream().map(alert -> flaggedIn(alert, scores)).toList();
  }

  private static List<Score> flaggedIn(Episode alert, List<Score> scores) {
    return scores.stream()
        .filter(Score::anomalous)
        .filter(row -> !row.time().isBefore(alert.start()))
        .filter(row -> !row.time().isAfter(alert.lastFlagged()))
        .toList();
  }

  private static List<Answer> answers(List<Runs> all, Function<Runs, List<List<Score>>> asked) {
    Map<Confirmed, FaultPattern> confirmed = new LinkedHashMap<>();
    for (Runs runs : all) {
      for (int i = 0; i < runs.earlier.size(); i++) {
        confirmed.put(
            new Confirmed(runs.machine.name(), i), FaultPattern.EMPTY.with(runs.earlier.get(i)));
      }
    }
    KnownFaults<Confirmed> known = new KnownFaults<>(confirmed);
    List<Answer> answers = new ArrayList<>();
    for (Runs runs : all) {
      Map<Confirmed, FaultPattern> others = new LinkedHashMap<>(confirmed);
      others.keySet().removeIf(fault -> fault.cause.equals(runs.machine.name()));
      KnownFaults<Confirmed> withoutOwn = new KnownFaults<>(others);
      for (List<Score> alert : asked.apply(runs)) {
        FaultPattern pattern = FaultPattern.EMPTY.with(alert);
        answers.add(
            new Answer(
                runs.machine,
                alert.size(),
                known.like(pattern).stream().findFirst(),
                withoutOwn.like(pattern).stream().findFirst()));
      }
    }
    return answers;
  }

  private void printParts(String title, List<Answer> answers) {
    List<String> parts = answers.stream().map(one -> one.machine.part()).distinct().toList();
    if (parts.size() > 1) {
      printLine(title, "all", answers);
    }
    for (String part : parts.stream().sorted().toList()) {
      printLine(
          title, part, answers.stream().filter(one -> one.machine.part().equals(part)).toList());
    }
  }

  private void printLine(String title, String part, List<Answer> answers) {
    Stream<Predicate<Answer>> counted =
        Stream.of(
            Answer::isRight,
            answer -> answer.first.isPresent() && !answer.isRight(),
            answer -> answer.first.isEmpty(),
            // A fault that raised no alert is not called anything.
            answer -> answer.rows > 0 && answer.firstIfUnseen.isEmpty());
    out.println(
        Markdown.line(
            Stream.concat(
                Stream.of(title, part),
                counted.map(
                    test -> answers.stream().filter(test).count() + " of " + answers.size()))));
  }

  private static String inWords(Optional<KnownFaults.Match<Confirmed>> first) {
    return first
        .map(match -> match.fault().cause + Markdown.figure(", %.2f", match.similarity()))
        .orElse("none");
  }
}
