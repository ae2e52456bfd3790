package io.m2ad.core.table;

import static io.m2ad.core.BadInputException.quote;

import io.m2ad.core.BadInputException;
import io.m2ad.core.series.Row;
import java.time.Instant;
import java.time.ZoneId;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * How the lines of one wide CSV file become readings: a time column, and a column per signal. Give
 * it the lines in the file's order.
 */
public final class CsvLayout {
  private static final List<String> TIME_NAMES =
      List.of("time", "timestamp", "datetime", "t_stamp", "ts", "date");
  private static final int LONGEST_TEXT = 200;

  private final String file;
  private final Splitter splitter;
  private final List<String> columns;
  private final int timeColumn;
  private final Times times;
  private final Set<String> ignored;
  private char decimalMark;

  /**
   * @param file the name to use in messages
   * @param zone the zone of times that name none
   * @param ignored columns that are not read
   */
  public CsvLayout(String file, String header, long line, ZoneId zone, Set<String> ignored) {
    this.file = file;
    this.splitter = Splitter.of(file, header);
    this.times = new Times(zone);
    this.ignored = ignored;
    this.columns = splitter.split(header.replace("\ufeff", ""), line);
    this.timeColumn = timeColumnOf(columns);
    checkHeader(line);
  }

  /** The names of the signal columns, ignored ones too. */
  public List<String> signals() {
    return IntStream.range(0, columns.size())
        .filter(i -> i != timeColumn && !columns.get(i).isEmpty())
        .mapToObj(columns::get)
        .toList();
  }

  /**
   * The reading on a line, or empty for a line with nothing in it.
   *
   * @param badCells told of each cell that is left out of the reading
   * @throws BadInputException if the line as a whole cannot be read
   */
  public Optional<Row> parse(String text, long line, Consumer<BadInputException> badCells) {
    List<String> cells = splitter.split(text, line);
    if (cells.stream().allMatch(String::isEmpty)) {
      return Optional.empty();
    }
    if (cells.size() < namedWidth(columns) || namedWidth(cells) > columns.size()) {
      throw new BadInputException(
          "%s, line %d: it has %d cells, and the header has %d"
              .formatted(file, line, cells.size(), columns.size()));
    }
    Instant time;
    try {
      time = times.parse(cells.get(timeColumn));
    } catch (BadInputException e) {
      throw e.at(place(line, columns.get(timeColumn)));
    }
    Row row = new Row(time, new LinkedHashMap<>(), new LinkedHashMap<>());
    for (int i = 0; i < Math.min(cells.size(), columns.size()); i++) {
      String column = columns.get(i);
      if (i != timeColumn && !ignored.contains(column) && !Cells.isMissing(cells.get(i))) {
        try {
          put(row, column, cells.get(i));
        } catch (BadInputException e) {
          badCells.accept(e.at(place(line, column)));
        }
      }
    }
    return Optional.of(row);
  }

  String place(long line, String column) {
    return "%s, line %d, column %s".formatted(file, line, quote(column));
  }

  private void put(Row row, String column, String cell) {
    if (column.isEmpty()) {
      throw new BadInputException(
          quote(cell) + " stands in a column that has no name in the header");
    }
    double number = Cells.number(cell, splitter.separator() != ',');
    if (Double.isFinite(number)) {
      checkDecimalMark(cell);
      row.numbers().put(column, number);
    } else if (Double.isInfinite(number)) {
      throw new BadInputException(quote(cell) + " is not a finite number");
    } else if (Cells.looksLikeNumber(cell)) {
      throw new BadInputException(quote(cell) + " is not a number");
    } else if (cell.length() > LONGEST_TEXT) {
      throw new BadInputException(
          "%s is too long for a status, which has up to %d characters; ignore the column"
              .formatted(quote(cell), LONGEST_TEXT));
    } else {
      row.texts().put(column, cell);
    }
  }

  /** With both marks in one file, one of them groups thousands, and nothing says which. */
  private void checkDecimalMark(String cell) {
    int at = Math.max(cell.indexOf('.'), cell.indexOf(','));
    if (at < 0) {
      return;
    }
    if (decimalMark == 0) {
      decimalMark = cell.charAt(at);
    } else if (decimalMark != cell.charAt(at)) {
      throw new BadInputException(
          "%s does not use the decimal mark \"%c\" of the numbers before it"
              .formatted(quote(cell), decimalMark));
    }
  }

  private void checkHeader(long line) {
    String place = "%s, line %d: ".formatted(file, line);
    if (signals().isEmpty()) {
      throw new BadInputException(
          place
              + "the header needs a time column and at least one signal, separated by commas,"
              + " semicolons or tabs");
    }
    if (columns.get(timeColumn).matches("[-+]?\\d[\\d.,:TZ +-]*")) {
      throw new BadInputException(
          place
              + "the first line must name the columns, and it starts with "
              + quote(columns.get(timeColumn)));
    }
    Set<String> seen = new HashSet<>();
    for (String name : columns) {
      if (name.length() > LONGEST_TEXT || name.chars().anyMatch(Character::isISOControl)) {
        throw new BadInputException(
            place
                + "the column name %s must be at most %d printable characters"
                    .formatted(quote(name), LONGEST_TEXT));
      }
      if (!name.isEmpty() && !seen.add(name)) {
        throw new BadInputException(place + "the column " + quote(name) + " appears twice");
      }
    }
  }

  /** The width without empty cells at the end, which spreadsheets add freely. */
  private static int namedWidth(List<String> cells) {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  private static int timeColumnOf(List<String> columns) {
    List<String> lower = columns.stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
    return TIME_NAMES.stream().mapToInt(lower::indexOf).filter(i -> i >= 0).findFirst().orElse(0);
  }
}
