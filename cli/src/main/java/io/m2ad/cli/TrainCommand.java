package io.m2ad.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.core.BadInputException;
import io.m2ad.core.io.Words;
import io.m2ad.core.model.Manifest;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.ModelFile;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.table.Table;
import io.m2ad.training.Trainer;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code m2ad train}. */
@Command(
    name = "train",
    description = "Train a model on readings of a healthy machine.",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class TrainCommand implements Runnable {
  @Spec CommandSpec spec;
  @Mixin DataOptions data;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "MODEL",
      description = "The model file to write.")
  Path out;

  @Mixin DefinitionFlags signals;

  @Option(
      names = "--detector",
      paramLabel = "NAME",
      description =
          "The method that scores the rows: m2ad, aer, interfusion or spie-ad. A detector's options"
              + " follow its name, after colons. To combine several, put commas between them"
              + " (default: m2ad).")
  @Nullable String detector;

  @Option(
      names = "--preset",
      paramLabel = "NAME",
      description =
          "The model's settings as a set: default, or paper for the method as published, which is"
              + " far slower (default: default).")
  @Nullable String preset;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same data and seed give the same model (default: 1).")
  @Nullable Long seed;

  @Option(
      names = "--false-alert-every",
      paramLabel = "LENGTH",
      description =
          "Set the sensitivity: a healthy asset may raise one false alert in this time, such as"
              + " 60d. It replaces the significance in the asset's definition.")
  @Nullable String falseAlertEvery;

  @Option(
      names = "--no-rebase",
      description = "Make a model that never takes a level change as normal.")
  boolean noRebase;

  @Mixin ReadingFlags reading;

  @Override
  public void run() {
    PrintWriter err = spec.commandLine().getErr();
    data.checkOutput(out, Stream.ofNullable(signals.asset).toArray(Path[]::new));
    AssetDefinition definition = definition();
    Table table = reading.read(data.file, definition, List.of());
    DefinitionFlags.checkNames(data.file, table, definition);
    ReadingFlags.report(table, err);
    Series history = DefinitionFlags.series(table, definition);
    Model model;
    try (TrainingBar bar = new TrainingBar(err)) {
      model = Trainer.train(history, definition, bar).readBy(reading.meaningOf(table));
      bar.finish();
    } catch (BadInputException e) {
      throw e.at(data.file.toString());
    }
    ModelFile.write(model, out);
    Set<String> filled = history.signals();
    table.columns().stream()
        .filter(column -> !filled.contains(column) && !definition.ignore().contains(column))
        .forEach(
            column ->
                err.println(
                    "warning: " + BadInputException.quote(column) + " is left out: it is empty"));
    model.manifest().warnings().forEach(warning -> err.println("warning: " + warning));
    report(model, history);
  }

  private AssetDefinition definition() {
    ObjectNode flags = JsonNodeFactory.instance.objectNode();
    Optional.ofNullable(detector).ifPresent(value -> flags.put("detector", value));
    Optional.ofNullable(preset).ifPresent(value -> flags.put("preset", value));
    Optional.ofNullable(seed).ifPresent(value -> flags.put("seed", value));
    Optional.ofNullable(falseAlertEvery).ifPresent(value -> flags.put("falseAlertEvery", value));
    if (noRebase) {
      flags.put("rebase", false);
    }
    return signals.definition(flags);
  }

  private void report(Model model, Series history) {
    Manifest manifest = model.manifest();
    PrintWriter result = spec.commandLine().getOut();
    result.printf(
        Locale.ROOT,
        "trained %s on %d rows of %s, from %s to %s%n",
        out,
        manifest.rows(),
        manifest.interval(),
        manifest.historyStart(),
        manifest.historyEnd());
    result.println(rowsUsed(manifest, history));
    result.println("sensors: " + Words.list(model.detector().sensors()));
    if (!model.detector().covariates().isEmpty()) {
      result.println("covariates: " + Words.list(model.detector().covariates()));
    }
    model
        .estimator()
        .map(estimator -> estimator.modes().stream().map(Findings::mode).toList())
        .ifPresent(modes -> result.println("operating modes: " + Words.list(modes)));
    result.println("threshold: " + Words.number(model.calibration().gamma().threshold()));
  }

  private static String rowsUsed(Manifest manifest, Series history) {
    int all = history.rows().size();
    int on = Trainer.whileOn(history, manifest.definition()).rows().size();
    return "rows used: %d of %d".formatted(manifest.rows(), all)
        + (on < all ? "; %d are off by the asset's rule".formatted(all - on) : "")
        + (manifest.rows() < on
            ? "; %d have no sensor's value, or only values that are left out (see the warnings)"
                .formatted(on - manifest.rows())
            : "");
  }
}
