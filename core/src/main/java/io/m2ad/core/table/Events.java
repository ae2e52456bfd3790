package io.m2ad.core.table;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A CSV file whose lines are events and not readings: each has a time, and text in named columns.
 *
 * @param otherColumns those of the file that were not asked for
 */
public record Events(List<Event> events, Set<String> columns, List<String> otherColumns) {
  public static final String TIME = "time";
  private static final int LONGEST_CELL = 4000;

  /** One line. An empty cell has no entry. */
  public record Event(Instant time, Map<String, String> cells) {}

  /**
   * Reads a whole file, or nothing.
   *
   * @param names for each wanted column, {@link #TIME} among them, the headers that it may have,
   *     best first; letter case, spaces and punctuation do not count
   */
  public static Events read(
      String file, InputStream bytes, ZoneId zone, Map<String, List<String>> names)
      throws IOException {
    TextLines lines = new TextLines(file, bytes);
    String text = lines.header();
    Splitter splitter = Splitter.of(file, text);
    List<String> header = splitter.split(text.replace("\ufeff", ""), lines.number());
    Map<String, Integer> places = placesIn(header, names);
    Integer timeColumn = places.get(TIME);
    if (timeColumn == null) {
      throw new BadInputException(
          "%s, line %d: no column is named as a time; call it one of %s"
              .formatted(file, lines.number(), String.join(", ", requireNonNull(names.get(TIME)))));
    }
    Times times = new Times(zone);
    List<Event> events = new ArrayList<>();
    while ((text = lines.next()) != null) {
      List<String> cells = splitter.split(text, lines.number());
      if (cells.stream().allMatch(String::isEmpty)) {
        continue;
      }
      try {
        if (cells.size() <= timeColumn
            || cells.stream().skip(header.size()).anyMatch(cell -> !cell.isEmpty())) {
          throw new BadInputException(
              "it has %d cells, and the header has %d".formatted(cells.size(), header.size()));
        }
        events.add(new Event(times.parse(cells.get(timeColumn)), named(cells, places)));
      } catch (BadInputException e) {
        throw e.at(file + ", line " + lines.number());
      }
    }
    return new Events(
        events,
        places.keySet(),
        IntStream.range(0, header.size())
            .filter(i -> !places.containsValue(i) && !header.get(i).isEmpty())
            .mapToObj(header::get)
            .toList());
  }

  private static Map<String, Integer> placesIn(
      List<String> header, Map<String, List<String>> names) {
    List<String> plain = header.stream().map(Events::plain).toList();
    Map<String, Integer> places = new TreeMap<>();
    names.forEach(
        (column, spellings) ->
            spellings.stream()
                .map(name -> plain.indexOf(plain(name)))
                .filter(i -> i >= 0)
                .findFirst()
                .ifPresent(i -> places.put(column, i)));
    return places;
  }

  private static Map<String, String> named(List<String> cells, Map<String, Integer> places) {
    Map<String, String> named = new HashMap<>();
    places.forEach(
        (column, i) -> {
          String cell = i < cells.size() ? cells.get(i) : "";
          if (cell.length() > LONGEST_CELL) {
            throw new BadInputException(
                "its %s has over %d characters".formatted(column, LONGEST_CELL));
          }
          if (!cell.isEmpty()) {
            named.put(column, cell);
          }
        });
    return named;
  }

  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
  }
}
