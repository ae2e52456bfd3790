package io.m2ad.cli;

import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.m2ad.core.BadInputException;
import io.m2ad.core.io.Words;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say what a table's signals are, for each command that trains or inspects. */
final class DefinitionFlags {
  @Option(
      names = "--interval",
      paramLabel = "LENGTH",
      description =
          "The time that one row covers, such as 5m, 1h or PT1H. A row holds the medians of its"
              + " readings (default: the file's own spacing).")
  @Nullable Interval interval;

  @Option(
      names = "--covariates",
      split = ",",
      paramLabel = "NAME",
      description =
          "The signals that explain the sensors and are never judged themselves, such as the load.")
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
      description =
          "The asset's definition, in JSON or YAML. Other flags add to it or override it.")
  @Nullable Path asset;

  @Mixin DirectionFlags directions = new DirectionFlags();

  /** {@code flags} are further fields that override the file's. */
  AssetDefinition definition(ObjectNode flags) {
    AssetDefinition base =
        asset == null
            ? AssetDefinition.DEFAULT
            : Fields.read(
                asset.toString().endsWith(".json") ? new JsonMapper() : new YAMLMapper(),
                asset,
                AssetDefinition::from);
    Stream.concat(base.covariates().stream(), covariates.stream())
        .forEach(flags.putArray("covariates")::add);
    Stream.concat(base.ignore().stream(), ignore.stream()).forEach(flags.putArray("ignore")::add);
    Optional.ofNullable(interval).ifPresent(value -> flags.put("interval", value.toString()));
    return directions.appliedTo(Flags.checked(() -> base.with(flags)), name -> name);
  }

  /** A misspelt name would score a covariate, or train on a column that was to be left out. */
  static void checkNames(Path file, Table table, AssetDefinition definition) {
    for (String name : definition.computed().measuredBehind(definition.undescribed().mentioned())) {
      if (!table.columns().contains(name)) {
        throw new BadInputException(
            "%s has no column %s; it has %s"
                .formatted(file, BadInputException.quote(name), Words.list(table.columns())));
      }
    }
  }

  static Series series(Table table, AssetDefinition definition) {
    return table.series(interval(table, definition));
  }

  static Interval interval(Table table, AssetDefinition definition) {
    return Optional.ofNullable(definition.interval()).or(table::spacing).orElse(Interval.HOUR);
  }
}
