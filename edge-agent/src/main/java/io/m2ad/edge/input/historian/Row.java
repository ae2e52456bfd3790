package io.m2ad.edge.input.historian;

import java.math.BigDecimal;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One row of an answer: numbers, truth values, text or times, by their columns in any case. */
public final class Row {
  private final Map<String, @Nullable Object> cells = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final @Nullable Row outer;

  public Row() {
    this.outer = null;
  }

  /** {@code outer} has what many rows share, such as their tag. Its columns are no signals. */
  public Row(Row outer) {
    this.outer = outer;
  }

  /** Blank text is an empty cell. */
  public void put(String column, @Nullable Object cell) {
    cells.put(column, cell instanceof String text && text.isBlank() ? null : cell);
  }

  boolean has(String column) {
    return cells.containsKey(column) || (outer != null && outer.has(column));
  }

  @Nullable Object get(String column) {
    return outer == null || cells.containsKey(column) ? cells.get(column) : outer.get(column);
  }

  /** Empty for an empty cell. */
  String text(String column) {
    Object cell = get(column);
    return cell == null ? "" : textOf(cell);
  }

  Set<String> ownColumns() {
    return cells.keySet();
  }

  Stream<String> columns() {
    return Stream.concat(cells.keySet().stream(), outer == null ? Stream.empty() : outer.columns());
  }

  /** 192 for 192.0, and no exponent. */
  static String textOf(Object cell) {
    return cell instanceof Number number && Double.isFinite(number.doubleValue())
        ? new BigDecimal(number.toString()).stripTrailingZeros().toPlainString()
        : cell.toString().strip();
  }
}
