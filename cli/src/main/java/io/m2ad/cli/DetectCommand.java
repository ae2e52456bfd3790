package io.m2ad.cli;

import io.m2ad.core.BadInputException;
import io.m2ad.core.baseline.Level;
import io.m2ad.core.baseline.Rebasing;
import io.m2ad.core.io.Words;
import io.m2ad.core.model.Episode;
import io.m2ad.core.model.Episodes;
import io.m2ad.core.model.Manifest;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.ModelFile;
import io.m2ad.core.model.Score;
import io.m2ad.core.model.Scorer;
import io.m2ad.core.model.ScoringRules;
import io.m2ad.core.screening.FlawLog;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.Refinement;
import io.m2ad.core.table.Table;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code m2ad detect}. */
@Command(
    name = "detect",
    description = "Score readings with a model, and print its alerts.",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DetectCommand implements Runnable {
  @Spec CommandSpec spec;

  @Option(
      names = "--model",
      required = true,
      paramLabel = "MODEL",
      description = "A file from m2ad train, or from the control plane.")
  Path modelFile;

  @Mixin DataOptions data;

  @Option(
      names = "--interval",
      paramLabel = "LENGTH",
      description =
          "The time that one row covers. Any other than the model's is refused (default: the"
              + " model's interval).")
  @Nullable Interval interval;

  @Option(
      names = "--scores",
      paramLabel = "CSV",
      description = "Also write each row's score to this file.")
  @Nullable Path scoresFile;

  @Option(
      names = "--report",
      paramLabel = "HTML",
      description =
          "Also write the alerts and plots to this file, which needs nothing else to open.")
  @Nullable Path reportFile;

  @Option(
      names = "--no-rebase",
      description =
          "Never take a level change as normal: a sensor that jumps to a new level and stays there"
              + " keeps its alert.")
  boolean noRebase;

  @Mixin DirectionFlags directions = new DirectionFlags();

  @Mixin ReadingFlags reading;

  private final List<String> warnings = new ArrayList<>();

  @Override
  public void run() {
    if (scoresFile != null) {
      data.checkOutput(scoresFile, modelFile);
    }
    if (reportFile != null) {
      data.checkOutput(reportFile, modelFile);
      if (scoresFile != null
          && scoresFile
              .toAbsolutePath()
              .normalize()
              .equals(reportFile.toAbsolutePath().normalize())) {
        throw new BadInputException(
            "--scores and --report are both " + reportFile + ", and each needs its own file");
      }
    }
    Model model = ModelFile.read(modelFile);
    Manifest manifest = model.manifest();
    if (interval != null && !interval.equals(manifest.interval())) {
      throw new BadInputException(
          "--interval: %s was trained at %s and cannot score at %s"
              .formatted(modelFile, manifest.interval(), interval));
    }
    ScoringRules rules =
        ScoringRules.of(
            directions.appliedTo(
                manifest.definition(),
                name ->
                    DirectionFlags.sensorAmong(model.detector().sensors(), "--direction", name)));
    reading.follow(manifest.reading()).forEach(this::warn);
    Table table =
        reading.read(
            data.file,
            manifest.definition(),
            Stream.concat(
                    model.detector().sensors().stream(), model.detector().covariates().stream())
                .toList());
    ReadingFlags.report(table, spec.commandLine().getErr());
    Series input = table.series(manifest.interval());
    compare(model, table, manifest.definition().computed().addTo(input));
    if (model.estimator().isEmpty()) {
      sayWhatItLacks(manifest);
    }

    Map<Instant, Score> scores = new TreeMap<>();
    Episodes found = new Episodes(manifest.definition().resolveAfter());
    ConditionsLog conditions = new ConditionsLog();
    FlawLog.describe(
            model.screen(),
            input.rows().stream().filter(row -> !rules.quiet().covers(row)).toList())
        .forEach(this::warn);
    ReportFile report = new ReportFile(model, input);
    Scorer scorer =
        model.play(
            input,
            noRebase ? rules.with(Rebasing.NONE) : rules,
            (score, explained) -> {
              found.accept(score, explained);
              conditions.accept(score);
              scores.put(score.time(), score.brief());
              if (reportFile != null) {
                report.accept(score);
              }
            });
    Map<String, Level> changes = scorer.levelChanges();
    List<Episode> episodes = found.all();
    if (scoresFile != null) {
      ScoresFile.write(scoresFile, input, scores);
    }
    String summary =
        "scored %d of %d rows: %d flagged, in %s"
            .formatted(
                scores.size(),
                input.rows().size(),
                scores.values().stream().filter(Score::anomalous).count(),
                Words.counted(episodes.size(), "alert"));
    if (reportFile != null) {
      report.write(
          reportFile,
          String.valueOf(data.file.getFileName()),
          Stream.concat(
                  Stream.of("The model " + modelFile.getFileName() + " " + summary + "."),
                  warnings.stream())
              .toList(),
          episodes,
          changes);
    }
    PrintWriter out = spec.commandLine().getOut();
    for (Episode episode : episodes) {
      if (model.estimator().isPresent()) {
        Findings.alertFromOnset(episode).forEach(out::println);
      } else {
        out.println(Findings.alert(episode));
      }
    }
    conditions.unseen().forEach(out::println);
    Findings.changes(scorer.watchList(), changes).forEach(out::println);
    conditions.modes().ifPresent(spec.commandLine().getErr()::println);
    spec.commandLine().getErr().println(summary);
  }

  private void sayWhatItLacks(Manifest manifest) {
    if (manifest.definition().preset().refinements().contains(Refinement.ESTIMATE)) {
      spec.commandLine()
          .getErr()
          .printf(
              "note: %s was trained by release %s; a new training would see more: slow wear, and"
                  + " when the machine stops and starts%n",
              modelFile, manifest.library());
    }
    if (!directions.given.isEmpty()) {
      warn("--direction has no effect on a model of 0.1.0, or on one with the paper's preset");
    }
  }

  /** Says where the file and the model do not fit each other. */
  private void compare(Model model, Table table, Series input) {
    List<String> sensors = model.detector().sensors();
    List<String> covariates = model.detector().covariates();
    List<String> absent =
        sensors.stream()
            .filter(
                sensor -> input.rows().stream().noneMatch(row -> row.numbers().containsKey(sensor)))
            .toList();
    if (absent.size() == sensors.size()) {
      throw new BadInputException(
          "%s has no numbers for any of the model's sensors: %s"
              .formatted(data.file, Words.list(sensors)));
    }
    Set<String> filled = input.signals();
    warn("the file has no numbers for these sensors, which are left out of the score", absent);
    warn(
        "the file has no values for these covariates, so forecasts are worse",
        covariates.stream().filter(name -> !filled.contains(name)).toList());
    warn(
        "the model does not use these columns",
        table.columns().stream()
            .filter(
                name ->
                    !sensors.contains(name)
                        && !covariates.contains(name)
                        && !model.manifest().definition().ignore().contains(name)
                        && !model.manifest().definition().computed().inputs().contains(name))
            .toList());
    table
        .spacing()
        .filter(spacing -> spacing.length().compareTo(input.interval().length()) > 0)
        .ifPresent(
            spacing ->
                warn(
                    "the file's rows are %s apart, and the model was trained at %s"
                        .formatted(spacing, input.interval())));
  }

  private void warn(String text, List<String> names) {
    if (!names.isEmpty()) {
      warn(text + ": " + Words.list(names));
    }
  }

  private void warn(String text) {
    warnings.add("Warning: " + text + ".");
    spec.commandLine().getErr().println("warning: " + text);
  }
}
