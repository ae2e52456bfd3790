package io.m2ad.core.table;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The first lines of a table's body that have values, column by column. */
record Sample(String file, Header header, List<Line> lines) {
  static Sample of(String file, Header header, List<Line> further) {
    return new Sample(
        file,
        header,
        Stream.concat(header.body().stream(), further.stream())
            .filter(line -> !Header.hasNoValues(line) && !LineParser.isRemark(line))
            .toList());
  }

  IntStream columns() {
    return IntStream.range(0, header.names().size());
  }

  String name(int column) {
    return header.names().get(column);
  }

  /** Those that are neither empty nor a word for that. */
  List<String> cells(int column) {
    List<String> cells = new ArrayList<>(lines.size());
    for (Line line : lines) {
      String cell = line.cell(column);
      if (!cell.isEmpty() && !Cells.isMissing(cell)) {
        cells.add(cell);
      }
    }
    return cells;
  }

  boolean mostly(int column, Predicate<String> test) {
    List<String> cells = cells(column);
    // The tests are patterns, and half of the cells mostly settle it.
    int passed = 0;
    int failed = 0;
    while (2 * passed <= cells.size() && 2 * failed < cells.size()) {
      if (test.test(cells.get(passed + failed))) {
        passed++;
      } else {
        failed++;
      }
    }
    return 2 * passed > cells.size();
  }

  boolean isNumeric(int column) {
    List<String> cells = cells(column);
    int numbers = 0;
    for (int i = 0; i < cells.size() && 4 * numbers <= cells.size(); i++) {
      numbers += Cells.looksLikeNumber(SignalUnits.Quantity.of(cells.get(i)).number()) ? 1 : 0;
    }
    return 4 * numbers > cells.size();
  }

  /** Whether it has whole numbers alone, as a numbering has. */
  boolean isWhole(int column) {
    return !cells(column).isEmpty()
        && cells(column).stream().allMatch(cell -> cell.matches("\\d{1,18}"));
  }

  /** How many different combinations the lines have in these columns. */
  long distinct(List<Integer> columns) {
    if (columns.size() == 1) {
      Set<String> cells = new HashSet<>();
      lines.forEach(line -> cells.add(line.cell(columns.get(0))));
      return cells.size();
    }
    return lines.stream().map(line -> columns.stream().map(line::cell).toList()).distinct().count();
  }

  /** Whether it has InfluxDB's columns, beside which each further one is a tag. */
  boolean isInflux() {
    return header.names().containsAll(List.of("_field", "_value"));
  }
}
