package io.m2ad.edge.input.csv;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.table.Cells;
import io.m2ad.core.table.ReadOptions;
import io.m2ad.edge.input.Input;
import io.m2ad.edge.input.InputSettings;
import io.m2ad.edge.input.Target;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tables that a logger writes: one file, those that match a pattern, or all in a folder.
 *
 * @param asset of the columns that are not listed; null if only those are read
 * @param columns the listed ones, by {@link Cells#key}
 */
public record CsvSettings(
    String name,
    Path folder,
    String pattern,
    @Nullable String asset,
    ReadOptions options,
    Map<String, Target> columns)
    implements InputSettings {
  private static final String ALL = "*";

  public static CsvSettings from(Fields fields, Path base) {
    fields.only(
        Stream.concat(
                Stream.of("name", "path", "asset", "signals", "ignore"),
                ReadOptions.FIELDS.stream().filter(name -> !name.equals("skipBad")))
            .toArray(String[]::new));
    Map<String, Target> columns = new LinkedHashMap<>();
    for (Fields signal : signalsOf(fields)) {
      String column = signal.required("column", String::strip);
      if (columns.put(Cells.key(column), Target.from(signal, fields, column, "column")) != null) {
        throw fields.error(
            "signals", "the column " + BadInputException.quote(column) + " is listed twice");
      }
    }
    String asset = Target.assetOf(fields).orElse(null);
    if (asset == null && columns.isEmpty()) {
      throw fields.missing("asset");
    }
    // Taken apart as text, since a star is no part of a path on Windows.
    String given = fields.required("path", String::strip);
    int cut = Math.max(given.lastIndexOf('/'), given.lastIndexOf(File.separatorChar)) + 1;
    if (isPattern(given.substring(0, cut))) {
      throw fields.error("path", "only a file's name may have * or ?, and not its folder");
    }
    Path folder = fields.required("path", any -> base.resolve(given.substring(0, cut))).normalize();
    String pattern = given.substring(cut);
    if (!isPattern(pattern) && (pattern.isEmpty() || Files.isDirectory(folder.resolve(pattern)))) {
      folder = folder.resolve(pattern).normalize();
      pattern = ALL;
    }
    return new CsvSettings(
        fields
            .text("name")
            .orElse(
                (asset == null ? "csv " : asset + " from ") + folder + File.separator + pattern),
        folder,
        pattern,
        asset,
        ReadOptions.from(fields, ReadOptions.Voice.FILE)
            .withSignals(fields.list("ignore", String::strip), List.of()),
        columns);
  }

  /** A list as for other inputs or, for short, each column's signal. */
  private static List<Fields> signalsOf(Fields fields) {
    if (fields.toJson().path("signals").isArray()) {
      return fields.objects("signals");
    }
    Fields named = fields.object("signals");
    return named.names().stream()
        .map(
            column ->
                Fields.of(
                    JsonNodeFactory.instance
                        .objectNode()
                        .put("column", column)
                        .put("signal", named.required(column, String::strip))))
        .toList();
  }

  private static boolean isPattern(String name) {
    return name.contains("*") || name.contains("?");
  }

  boolean isOneFile() {
    return !isPattern(pattern);
  }

  /** Whether each file may stand for one sensor. */
  boolean isWholeFolder() {
    return pattern.equals(ALL) || pattern.matches("\\*\\.[\\w.]+");
  }

  Predicate<String> fileNames() {
    return Pattern.compile(
            "(?![.~])" + Pattern.quote(pattern).replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q"))
        .asMatchPredicate();
  }

  @Override
  public List<Target> targets() {
    return List.copyOf(columns.values());
  }

  @Override
  public Set<String> assets() {
    return Stream.concat(Stream.ofNullable(asset), InputSettings.super.assets().stream())
        .collect(Collectors.toSet());
  }

  @Override
  public boolean canWait() {
    return true;
  }

  @Override
  public Input open(Context context) {
    return new CsvInput(this, context.positions());
  }
}
