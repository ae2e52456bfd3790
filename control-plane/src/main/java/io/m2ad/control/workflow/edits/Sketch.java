package io.m2ad.control.workflow.edits;

import io.m2ad.control.history.History;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A table's values, thinned for a plot so that no peak is lost. */
@Schema(name = "Sketch")
public record Sketch(
    @Schema(description = "In seconds since 1970") List<Long> times,
    @Schema(description = "How many rows each time stands for") List<Integer> rows,
    @Schema(description = "By signal: the least and the greatest value of each part, in turn")
        Map<String, List<@Nullable Double>> values,
    List<FirstRow> firstRows) {
  private static final int PARTS = 300;
  private static final int FIRST_ROWS = 5;

  @Schema(name = "FirstRow")
  public record FirstRow(Instant time, Map<String, Object> values) {}

  static Sketch of(Series series) {
    List<Row> all = series.rows();
    Map<String, List<@Nullable Double>> values = new TreeMap<>();
    all.forEach(
        row ->
            row.numbers()
                .keySet()
                .forEach(signal -> values.computeIfAbsent(signal, any -> new ArrayList<>())));
    List<Long> times = new ArrayList<>();
    List<Integer> rows = new ArrayList<>();
    int size = Math.max(2, (all.size() + PARTS - 1) / PARTS);
    for (int first = 0; first < all.size(); first += size) {
      List<Row> part = all.subList(first, Math.min(all.size(), first + size));
      int points = Math.min(2, part.size());
      for (int point = 0; point < points; point++) {
        times.add(part.get(point * part.size() / 2).time().getEpochSecond());
        rows.add(points == 1 ? 1 : (part.size() + point) / 2);
      }
      values.forEach((signal, column) -> column.addAll(extremes(part, signal).subList(0, points)));
    }
    return new Sketch(
        times,
        rows,
        values,
        all.stream()
            .limit(FIRST_ROWS)
            .map(row -> new FirstRow(row.time(), History.valuesOf(row)))
            .toList());
  }

  /** In the order in which they came. */
  private static List<@Nullable Double> extremes(List<Row> part, String signal) {
    List<Double> numbers =
        part.stream().flatMap(row -> Stream.ofNullable(row.numbers().get(signal))).toList();
    if (numbers.isEmpty()) {
      return Collections.nCopies(2, null);
    }
    Double least = Collections.min(numbers);
    Double greatest = Collections.max(numbers);
    return numbers.indexOf(least) < numbers.indexOf(greatest)
        ? List.of(least, greatest)
        : List.of(greatest, least);
  }
}
