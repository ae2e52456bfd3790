package io.m2ad.core.table;

import io.m2ad.core.BadInputException;
import io.m2ad.core.series.Row;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads a whole wide CSV file, and stops at the first thing that it cannot read for certain. */
public final class TableReader {
  private final ZoneId zone;
  private final Set<String> ignored;
  private final Set<String> covariates;

  /**
   * @param zone the zone of times that name none
   * @param ignored columns that are not read
   * @param covariates columns that may mix numbers and words
   */
  public TableReader(ZoneId zone, Collection<String> ignored, Collection<String> covariates) {
    this.zone = zone;
    this.ignored = Set.copyOf(ignored);
    this.covariates = Set.copyOf(covariates);
  }

  public Table read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return read(file.toString(), in);
    } catch (IOException e) {
      throw BadInputException.ofFile(file, e);
    }
  }

  /** Reads a stream; {@code name} stands for it in messages. */
  public Table read(String name, InputStream bytes) throws IOException {
    TextLines lines = new TextLines(name, bytes);
    String text = lines.header();
    CsvLayout layout = new CsvLayout(name, text, lines.number(), zone, ignored);
    List<Row> readings = new ArrayList<>();
    Set<String> numeric = new HashSet<>();
    Map<String, String> firstWords = new LinkedHashMap<>();
    while ((text = lines.next()) != null) {
      layout
          .parse(
              text,
              lines.number(),
              bad -> {
                throw bad;
              })
          .ifPresent(
              row -> {
                readings.add(row);
                numeric.addAll(row.numbers().keySet());
                row.texts()
                    .forEach(
                        (column, word) ->
                            firstWords.computeIfAbsent(
                                column,
                                c ->
                                    layout.place(lines.number(), c)
                                        + ": "
                                        + BadInputException.quote(word)));
              });
    }
    if (readings.isEmpty()) {
      throw new BadInputException(name + ": the file has a header and no rows");
    }
    firstWords.forEach(
        (column, word) -> {
          if (numeric.contains(column) && !covariates.contains(column)) {
            throw new BadInputException(word + " is not a number, as others in the column are");
          }
        });
    return new Table(layout.signals(), readings);
  }
}
