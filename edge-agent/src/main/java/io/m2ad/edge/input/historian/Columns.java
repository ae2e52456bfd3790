package io.m2ad.edge.input.historian;

import static io.m2ad.core.BadInputException.quote;

import io.m2ad.core.BadInputException;
import io.m2ad.core.table.ReadOptions;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns that say when, of what and how good a value is. With a tag, a row has one value.
 * Without, each other column is a signal.
 *
 * @param named as the settings have them; a column that they do not name goes by its usual name
 * @param machine null unless a column names each row's asset
 * @param good the quality codes of usable values, in lower case; empty for the usual ones
 */
record Columns(ReadOptions.Columns named, @Nullable String machine, Set<String> good) {
  private static final Pattern GOOD = Pattern.compile("good.*|ok|true|valid|192");

  String time() {
    return Objects.requireNonNullElse(named.time(), "time");
  }

  String tag() {
    return Objects.requireNonNullElse(named.tag(), "tag");
  }

  String value() {
    return Objects.requireNonNullElse(named.value(), "value");
  }

  String quality() {
    return Objects.requireNonNullElse(named.quality(), "quality");
  }

  boolean isLong(Row row) {
    return named.tag() != null || row.has(tag());
  }

  /** Of a row that has no tag. */
  boolean isSignal(String column) {
    return named.value() != null
        ? column.equalsIgnoreCase(named.value())
        : !column.isEmpty()
            && !column.equalsIgnoreCase(time())
            && !column.equalsIgnoreCase(quality())
            && !column.equalsIgnoreCase(machine);
  }

  /** An empty quality says nothing against its value. */
  boolean isGood(String quality) {
    String code = quality.toLowerCase(Locale.ROOT);
    return code.isEmpty() || (good.isEmpty() ? GOOD.matcher(code).matches() : good.contains(code));
  }

  /** What a row lacks, in words; null if nothing. */
  @Nullable String lackOf(Row row) {
    Map<String, String> needed = new LinkedHashMap<>();
    needed.put("timeColumn", time());
    if (named.tag() != null) {
      needed.put("tagColumn", tag());
    }
    if (isLong(row) || named.value() != null) {
      needed.put("valueColumn", value());
    }
    if (named.quality() != null) {
      needed.put("qualityColumn", quality());
    }
    if (machine != null) {
      needed.put("machineColumn", machine);
    }
    return needed.entrySet().stream()
        .filter(column -> !row.has(column.getValue()))
        .findFirst()
        .map(column -> column.getKey() + ": " + noSuch(column.getValue(), row))
        .orElse(null);
  }

  static String noSuch(String column, Row row) {
    return "the answer has no column %s; it has %s".formatted(quote(column), listed(row.columns()));
  }

  static String listed(Stream<String> names) {
    return names.limit(12).map(BadInputException::quote).collect(Collectors.joining(", "));
  }
}
