package io.m2ad.core.table;

import io.m2ad.core.series.Row;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A file as read.
 *
 * @param columns its signal columns, ignored and empty ones too
 * @param readings its lines, in the file's order
 */
public record Table(List<String> columns, List<Row> readings) {
  /**
   * The table with each column that differs from one of the names in letter case alone under that
   * name.
   */
  public Table spelledAs(List<String> names) {
    Map<String, String> spellings = new HashMap<>();
    for (String name : names) {
      List<String> alike = columns.stream().filter(name::equalsIgnoreCase).toList();
      if (alike.size() == 1 && !names.contains(alike.get(0))) {
        spellings.put(alike.get(0), name);
      }
    }
    return spellings.isEmpty()
        ? this
        : new Table(
            columns.stream().map(column -> spellings.getOrDefault(column, column)).toList(),
            readings.stream().map(row -> row.renamed(spellings)).toList());
  }
}
