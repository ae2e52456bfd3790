package io.m2ad.benchmark;

import io.m2ad.benchmark.LabelledAsset.Rows;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.Score;
import io.m2ad.core.model.SensorScore;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.Fields;
import io.m2ad.training.Trainer;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Runs detectors and controls over the machine cases. */
final class Machines {
  static final long SEED = 1;

  private final ResultCache kept;
  private final Map<String, Model> models = new HashMap<>();

  /** How a detector is run. */
  enum Setup {
    /** As by {@code m2ad train} and {@code m2ad detect}. */
    PLAIN,
    /** The covariates are not named, and so are taken for sensors. */
    NO_COVARIATES,
    /** As in a running system, where nobody answers an alert. */
    LIFE_CYCLE;

    static final List<String> NAMES = Arrays.stream(values()).map(Fields::spelling).toList();
  }

  /** One method's figures on one case. */
  record Result(String detector, Setup setup, MachineCase machine, CaseFigures figures) {
    String title() {
      return setup == Setup.PLAIN ? detector : detector + ", " + Fields.spelling(setup);
    }
  }

  Machines(ResultCache kept) {
    this.kept = kept;
  }

  void print(MachineOptions options, Path data, PrintWriter out) throws IOException {
    List<MachineCase> cases = options.chosenCases(data);
    List<Setup> setups = options.chosenSetups();
    List<Result> results = new ArrayList<>();
    for (String detector : options.detectors) {
      for (Setup setup : MachineControls.NAMES.contains(detector) ? List.of(Setup.PLAIN) : setups) {
        for (MachineCase machine : cases) {
          results.add(new Result(detector, setup, machine, figures(detector, setup, machine)));
        }
      }
    }
    MachineTables tables = new MachineTables(results, out);
    tables.print();
    if (options.eachCase) {
      tables.printEachCase();
    }
  }

  CaseFigures figures(String detector, Setup setup, MachineCase machine) throws IOException {
    if (setup == Setup.NO_COVARIATES) {
      return figures(detector, Setup.PLAIN, machine.withNoCovariateNamed());
    }
    String name = "machines/%s/%s/%s".formatted(detector, Fields.spelling(setup), machine.key());
    ResultCache.Work<CaseFigures> work =
        () -> {
          Rows rows = machine.rows();
          return CaseFigures.of(
              machine.truth(), rows.test(), flagger(detector, setup, machine, rows));
        };
    return MachineControls.NAMES.contains(detector)
        ? kept.control(name, CaseFigures.class, work)
        : kept.scored(name, CaseFigures.class, work);
  }

  Flagger flagger(String detector, Setup setup, MachineCase machine, Rows rows) throws IOException {
    if (MachineControls.NAMES.contains(detector)) {
      return MachineControls.trained(detector, rows);
    }
    Model model = model(variant(detector), machine, rows);
    return live ->
        setup == Setup.LIFE_CYCLE
            ? flagsIn(
                new Autopilot(model, rows.train().rows(), model.manifest().definition())
                        .play(live.rows())
                        .scores()
                    ::forEach)
            : flagsOf(model, live);
  }

  static Map<Instant, String> flagsOf(Model model, Series live) {
    return flagsIn(note -> model.score(live, note));
  }

  /** The first sensor of each flagged row. */
  private static Map<Instant, String> flagsIn(Consumer<Consumer<Score>> scores) {
    Map<Instant, String> flags = new HashMap<>();
    scores.accept(
        score -> {
          if (score.anomalous()) {
            flags.put(
                score.time(),
                score.topSensors().stream().map(SensorScore::signal).findFirst().orElse(""));
          }
        });
    return flags;
  }

  private static Variant variant(String title) {
    return Stream.concat(
            Stream.of(Variant.PAPER),
            Variant.ABLATIONS.stream().filter(any -> any.change() == Variant.Change.NONE))
        .filter(any -> any.title().equals(title))
        .findFirst()
        .orElseGet(() -> Variant.of(title));
  }

  /** The default detector's. */
  Model model(MachineCase machine, Rows rows) throws IOException {
    return model(Variant.DEFAULT, machine, rows);
  }

  /** Cases that share a history share its model. */
  Model model(Variant variant, MachineCase machine, Rows rows) throws IOException {
    String history = machine.historyKey();
    String key = variant.title() + "/" + history;
    Model model = models.get(key);
    if (model == null) {
      Trainer trainer = variant.trainer(rows, SEED);
      model =
          trainer.calibrate(
              kept.network("machines/" + variant.network(rows) + "/" + history, trainer).fitted(),
              variant.refinements());
      models.put(key, model);
    }
    return model;
  }
}
