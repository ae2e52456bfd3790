package io.m2ad.edge.input.http;

import static io.m2ad.core.BadInputException.quote;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.m2ad.edge.input.Reconnecting;
import io.m2ad.edge.input.historian.Answer;
import io.m2ad.edge.input.historian.Row;
import io.m2ad.edge.input.historian.Secrets;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Finds the rows in a CSV answer. As in InfluxDB's, lines with {@code #} are passed over, and an
 * empty line may be followed by another table's header.
 */
final class CsvRows {
  private CsvRows() {}

  static Page read(String text, Answer answer, Secrets secrets) throws IOException {
    if (text.stripLeading().matches("(?s)[<{\\[].*")) {
      throw new IOException("the answer is not CSV; it starts with " + quote(secrets.clean(text)));
    }
    List<String> header = List.of();
    boolean afterGap = true;
    int rows = 0;
    try (CsvReader<CsvRecord> lines =
        CsvReader.builder()
            .fieldSeparator(separatorOf(text))
            .skipEmptyLines(false)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .ofCsvRecord(text)) {
      for (CsvRecord line : lines) {
        List<String> cells = line.getFields().stream().map(String::strip).toList();
        if (cells.stream().allMatch(String::isEmpty) || isRemark(cells, header)) {
          afterGap = true;
          continue;
        }
        if (isError(header)) {
          throw new IOException("the server reports: " + secrets.clean(String.join(" ", cells)));
        }
        if (header.isEmpty() || cells.equals(header) || (afterGap && hasNoNumber(cells))) {
          header = cells;
          if (!isError(header)) {
            answer.header(header, false);
          }
        } else if (cells.size() != header.size()) {
          // An answer that has no stated length shows in no other way that it was cut.
          throw new IOException(
              "line %d of the answer has %d cells, and its header has %d"
                  .formatted(line.getStartingLineNumber(), cells.size(), header.size()));
        } else {
          Row row = new Row();
          for (int i = 0; i < cells.size(); i++) {
            row.put(header.get(i), cells.get(i));
          }
          answer.add(row);
          rows++;
        }
        afterGap = false;
      }
    } catch (CsvParseException e) {
      throw new IOException("the answer is not valid CSV: " + Reconnecting.describe(e), e);
    }
    return new Page(rows, "");
  }

  /** A tag may start with # too. */
  private static boolean isRemark(List<String> cells, List<String> header) {
    return cells.get(0).startsWith("#")
        && (cells.size() != header.size() || header.get(0).isEmpty());
  }

  private static boolean isError(List<String> header) {
    List<String> names = header.stream().filter(name -> !name.isEmpty()).toList();
    return names.equals(List.of("error")) || names.equals(List.of("error", "reference"));
  }

  /** A row has a time, and so a cell that starts with a digit. */
  private static boolean hasNoNumber(List<String> cells) {
    return cells.stream().noneMatch(cell -> !cell.isEmpty() && Character.isDigit(cell.charAt(0)));
  }

  private static char separatorOf(String text) {
    String header =
        text.lines()
            .filter(line -> !line.isBlank() && !line.startsWith("#"))
            .findFirst()
            .orElse("");
    return Stream.of(',', ';', '\t')
        .max(
            Comparator.comparingLong(
                separator -> header.chars().filter(c -> c == separator).count()))
        .orElseThrow();
  }
}
