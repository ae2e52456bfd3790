package io.m2ad.cli;

import io.m2ad.core.io.Words;
import io.m2ad.training.inspection.Inspection;
import io.m2ad.training.inspection.SignalQuality;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lays out the report of {@code m2ad inspect}. */
final class InspectionText {
  private static final List<String> HEADER =
      List.of(
          "signal",
          "looks like",
          "values",
          "coverage",
          "gaps",
          "stuck",
          "outliers",
          "least",
          "median",
          "greatest");
  private static final int COLUMNS_OF_WORDS = 2;

  private InspectionText() {}

  static List<String> lines(Inspection inspection) {
    List<String> lines = new ArrayList<>();
    lines.add(
        "%d rows of %s, from %s to %s"
            .formatted(
                inspection.rows(), inspection.interval(), inspection.from(), inspection.to()));
    lines.add("");
    lines.addAll(
        aligned(
            Stream.concat(
                    Stream.of(HEADER), inspection.signals().stream().map(InspectionText::cells))
                .toList()));
    List<String> findings =
        inspection.signals().stream()
            .flatMap(
                signal -> signal.findings().stream().map(text -> signal.signal() + ": " + text))
            .toList();
    if (!findings.isEmpty()) {
      lines.add("");
      lines.addAll(findings);
    }
    lines.add("");
    lines.addAll(inspection.training().advice());
    return lines;
  }

  private static List<String> cells(SignalQuality signal) {
    return List.of(
        signal.signal(),
        signal.looksLike(),
        String.valueOf(signal.values()),
        // Rounded down, so that 100 % means no gap.
        String.format(Locale.ROOT, "%.1f%%", Math.floor(1000 * signal.coverage()) / 10),
        String.valueOf(signal.gaps().count()),
        String.valueOf(signal.stuck().count()),
        String.valueOf(signal.outliers()),
        number(signal.least()),
        number(signal.median()),
        number(signal.greatest()));
  }

  private static String number(@Nullable Double value) {
    return value == null ? "" : Words.number(value);
  }

  private static List<String> aligned(List<List<String>> rows) {
    String format =
        IntStream.range(0, HEADER.size())
            .mapToObj(
                i ->
                    (i < COLUMNS_OF_WORDS ? "%-" : "%")
                        + rows.stream().mapToInt(row -> row.get(i).length()).max().orElseThrow()
                        + "s")
            .collect(Collectors.joining("  "));
    return rows.stream().map(row -> format.formatted(row.toArray()).stripTrailing()).toList();
  }
}
