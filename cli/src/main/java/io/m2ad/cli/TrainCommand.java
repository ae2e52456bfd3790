package io.m2ad.cli;

import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.m2ad.core.BadInputException;
import io.m2ad.core.model.Manifest;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.ModelFile;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.settings.OffRule;
import io.m2ad.core.table.Table;
import io.m2ad.training.Trainer;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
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
    description = "Train a model on a CSV file of normal operation.",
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

  @Option(
      names = "--interval",
      paramLabel = "LENGTH",
      description =
          "Take medians over this length, such as 5m, 1h or PT1H (default: the file's own"
              + " spacing).")
  @Nullable Interval interval;

  @Option(
      names = "--covariates",
      split = ",",
      paramLabel = "NAME",
      description = "Columns that explain the sensors and are not scored, such as the load.")
  List<String> covariates = new ArrayList<>();

  @Option(
      names = "--ignore",
      split = ",",
      paramLabel = "NAME",
      description = "Columns to leave out.")
  List<String> ignore = new ArrayList<>();

  @Option(
      names = "--asset",
      paramLabel = "FILE",
      description = "The asset's definition, in JSON or YAML; flags add to it or override it.")
  @Nullable Path asset;

  @Option(names = "--detector", paramLabel = "NAME", description = "The detector (default: m2ad).")
  @Nullable String detector;

  @Option(
      names = "--preset",
      paramLabel = "NAME",
      description = "default, or paper for the method as published, which is far slower.")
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
          "Allow a healthy asset one alert in this long, such as 60d, in place of a significance.")
  @Nullable String falseAlertEvery;

  @Option(
      names = "--no-rebase",
      description = "Make the model hold every sensor to its trained level.")
  boolean noRebase;

  @Override
  public void run() {
    PrintWriter err = spec.commandLine().getErr();
    data.checkOutput(out, Stream.ofNullable(asset).toArray(Path[]::new));
    AssetDefinition definition = definition();
    Table table = data.read(definition);
    checkNames(table, definition);
    Interval spacing =
        Optional.ofNullable(definition.interval())
            .or(() -> Series.spacingOf(table.readings()))
            .orElse(Interval.HOUR);
    Series history = Series.ofReadings(table.readings(), spacing);
    Model model;
    try (TrainingBar bar = new TrainingBar(err)) {
      model = Trainer.train(history, definition, bar);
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
    report(model);
  }

  private AssetDefinition definition() {
    AssetDefinition base =
        asset == null
            ? AssetDefinition.DEFAULT
            : Fields.read(
                asset.toString().endsWith(".json") ? new JsonMapper() : new YAMLMapper(),
                asset,
                AssetDefinition::from);
    ObjectNode flags = JsonNodeFactory.instance.objectNode();
    Stream.concat(base.covariates().stream(), covariates.stream())
        .forEach(flags.putArray("covariates")::add);
    Stream.concat(base.ignore().stream(), ignore.stream()).forEach(flags.putArray("ignore")::add);
    Optional.ofNullable(interval).ifPresent(value -> flags.put("interval", value.toString()));
    Optional.ofNullable(detector).ifPresent(value -> flags.put("detector", value));
    Optional.ofNullable(preset).ifPresent(value -> flags.put("preset", value));
    Optional.ofNullable(seed).ifPresent(value -> flags.put("seed", value));
    Optional.ofNullable(falseAlertEvery).ifPresent(value -> flags.put("falseAlertEvery", value));
    flags.put("rebase", base.rebase() && !noRebase);
    try {
      return base.with(flags);
    } catch (BadInputException e) {
      // The message starts with the field's name, which is the flag's too.
      throw new BadInputException(
          "--"
              + String.valueOf(e.getMessage())
                  .replaceFirst("^falseAlertEvery", "false-alert-every"),
          e);
    }
  }

  /** A misspelt name would score a covariate, or train on a column that was to be left out. */
  private void checkNames(Table table, AssetDefinition definition) {
    Stream.of(
            definition.covariates(),
            definition.ignore(),
            definition.signals().keySet(),
            Stream.ofNullable(definition.off()).map(OffRule::signal).toList())
        .flatMap(Collection::stream)
        .filter(name -> !table.columns().contains(name))
        .findFirst()
        .ifPresent(
            name -> {
              throw new BadInputException(
                  "%s has no column %s; it has %s"
                      .formatted(
                          data.file, BadInputException.quote(name), Words.list(table.columns())));
            });
  }

  private void report(Model model) {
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
    result.println("sensors: " + Words.list(model.detector().sensors()));
    if (!model.detector().covariates().isEmpty()) {
      result.println("covariates: " + Words.list(model.detector().covariates()));
    }
    result.println("threshold: " + Words.number(model.calibration().gamma().threshold()));
  }
}
