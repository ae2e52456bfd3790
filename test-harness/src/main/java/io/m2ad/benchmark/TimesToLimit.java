package io.m2ad.benchmark;

import io.m2ad.core.settings.Fields;
import io.m2ad.lifecycle.prognosis.TimeToLimit;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/** Whether the ranges of the time to limit hold the true time, and how wide they are. */
record TimesToLimit(ResultCache kept, PrintWriter out) {
  private static final List<String> WEAR =
      Stream.of(WearShape.values())
          .filter(shape -> shape != WearShape.STEP)
          .map(Fields::spelling)
          .toList();

  private static final List<String> FIGURES =
      List.of("asked", "under alert", "given", "held", "came sooner", "came later", "width");

  /** What a trial gave. */
  enum Result {
    NO_ALERT,
    NO_RANGE,
    /** A range, where there is no trend towards the limit. */
    UNFOUNDED,
    HELD,
    CAME_SOONER,
    CAME_LATER
  }

  /**
   * @param width of the range, over the true time that was left; 0 if either does not exist
   */
  record Outcome(String kind, Result result, double width) {
    static Outcome of(LimitTrial trial) {
      TimeToLimit range = trial.answer().orElse(null);
      Instant reached = trial.reached();
      if (range == null) {
        return new Outcome(
            trial.kind(), trial.alertStart() == null ? Result.NO_ALERT : Result.NO_RANGE, 0);
      }
      if (reached == null) {
        return new Outcome(trial.kind(), Result.UNFOUNDED, 0);
      }
      return new Outcome(
          trial.kind(),
          reached.isBefore(range.earliest())
              ? Result.CAME_SOONER
              : reached.isAfter(range.latest()) ? Result.CAME_LATER : Result.HELD,
          (double) Duration.between(range.earliest(), range.latest()).toSeconds()
              / Duration.between(trial.now(), reached).toSeconds());
    }

    boolean isJudged() {
      return result == Result.HELD || result == Result.CAME_SOONER || result == Result.CAME_LATER;
    }
  }

  record OfCase(MachineCase machine, List<Outcome> outcomes) {}

  void print(List<MachineCase> cases) throws IOException {
    Machines machines = new Machines(kept);
    List<OfCase> all = new ArrayList<>();
    for (MachineCase machine : cases.stream().filter(LimitTrials::hasAny).toList()) {
      Outcome[] outcomes =
          kept.scored(
              "time-to-limit/" + machine.key(),
              Outcome[].class,
              () -> {
                LabelledAsset.Rows rows = machine.rows();
                List<Outcome> own = new ArrayList<>();
                LimitTrials.of(
                    machine,
                    rows,
                    machines.model(machine, rows),
                    trial -> own.add(Outcome.of(trial)));
                return own.toArray(Outcome[]::new);
              });
      all.add(new OfCase(machine, List.of(outcomes)));
    }
    printFigures(all);
  }

  void printFigures(List<OfCase> all) {
    printHead("trend", "cases");
    printBy(MachineCase::part, "all added wear", WEAR, all);
    for (String kind :
        Stream.concat(
                WEAR.stream(),
                Stream.of(LimitTrials.REAL, Fields.spelling(WearShape.STEP), LimitTrials.HEALTHY))
            .toList()) {
      printBy(MachineCase::part, kind, List.of(kind), all);
    }
    out.println();
    printHead("trend", "family");
    printBy(MachineCase::family, "all added wear", WEAR, all);
  }

  private void printHead(String... first) {
    out.println(Markdown.head(Stream.concat(Stream.of(first), FIGURES.stream())));
  }

  private void printBy(
      Function<MachineCase, String> grouping, String title, List<String> kinds, List<OfCase> all) {
    for (String group :
        all.stream().map(OfCase::machine).map(grouping).distinct().sorted().toList()) {
      List<Outcome> outcomes =
          all.stream()
              .filter(one -> grouping.apply(one.machine).equals(group))
              .flatMap(one -> one.outcomes.stream())
              .filter(outcome -> kinds.contains(outcome.kind))
              .toList();
      if (!outcomes.isEmpty()) {
        out.println(Markdown.line(Stream.concat(Stream.of(title, group), cells(outcomes))));
      }
    }
  }

  private static Stream<String> cells(List<Outcome> outcomes) {
    List<Outcome> alerting =
        outcomes.stream().filter(one -> one.result != Result.NO_ALERT).toList();
    List<Outcome> judged = outcomes.stream().filter(Outcome::isJudged).toList();
    return Stream.of(
        String.valueOf(outcomes.size()),
        String.valueOf(alerting.size()),
        share(alerting, one -> one.result != Result.NO_RANGE),
        share(judged, one -> one.result == Result.HELD),
        share(judged, one -> one.result == Result.CAME_SOONER),
        share(judged, one -> one.result == Result.CAME_LATER),
        Markdown.figure(
            "%.2f",
            StatUtils.percentile(judged.stream().mapToDouble(Outcome::width).toArray(), 50)));
  }

  private static String share(List<Outcome> outcomes, Predicate<Outcome> counted) {
    return Markdown.figure(
        "%.1f %%", 100.0 * outcomes.stream().filter(counted).count() / outcomes.size());
  }
}
