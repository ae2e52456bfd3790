package io.m2ad.core.settings;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/**
 * The signals that are worked out from others of the same row. They are not stored: whatever reads
 * rows for a model adds them.
 *
 * @param formulas by name, each after the computed signals that it uses
 */
public record ComputedSignals(Map<String, Formula> formulas) {
  public static final ComputedSignals NONE = new ComputedSignals(Map.of());

  private static final int MOST = 100;
  private static final int LONGEST_NAME = 200;

  static ComputedSignals from(Fields fields) {
    NavigableMap<String, Formula> left = new TreeMap<>();
    for (String name : fields.names()) {
      if (name.isBlank()
          || name.length() > LONGEST_NAME
          || name.chars().anyMatch(Character::isISOControl)) {
        throw fields.error(name, "a name has 1 to %d printable characters".formatted(LONGEST_NAME));
      }
      fields.parsed(name, Formula::parse).ifPresent(formula -> left.put(name, formula));
    }
    if (left.size() > MOST) {
      throw fields.error(left.lastKey(), "an asset may have %d computed signals".formatted(MOST));
    }
    Map<String, Formula> ordered = new LinkedHashMap<>();
    while (!left.isEmpty()) {
      String next =
          left.entrySet().stream()
              .filter(signal -> signal.getValue().inputs().stream().noneMatch(left::containsKey))
              .map(Map.Entry::getKey)
              .findFirst()
              .orElseThrow(
                  () ->
                      fields.error(
                          left.firstKey(),
                          "it rests on a signal that is computed from itself; give the result a new"
                              + " name"));
      ordered.put(next, left.remove(next));
    }
    return new ComputedSignals(Collections.unmodifiableMap(ordered));
  }

  public boolean has(String signal) {
    return formulas.containsKey(signal);
  }

  /** The measured signals behind all of them. */
  public Set<String> inputs() {
    return measuredBehind(formulas.keySet());
  }

  /** These signals, with each computed one replaced by the measured ones behind it. */
  public Set<String> measuredBehind(Collection<String> signals) {
    Set<String> measured = new LinkedHashSet<>(signals);
    List<String> names = new ArrayList<>(formulas.keySet());
    Collections.reverse(names);
    for (String name : names) {
      if (measured.remove(name)) {
        measured.addAll(requireNonNull(formulas.get(name)).inputs());
      }
    }
    return measured;
  }

  /** The row with each that can be worked out. */
  public Row addTo(Row row) {
    if (formulas.isEmpty()) {
      return row;
    }
    Row more = new Row(row.time(), new LinkedHashMap<>(row.numbers()), row.texts());
    formulas.forEach(
        (name, formula) -> {
          double value = formula.of(more);
          if (!Double.isNaN(value)) {
            more.numbers().put(name, value);
          }
        });
    return more;
  }

  public List<Row> addTo(List<Row> rows) {
    return formulas.isEmpty() ? rows : rows.stream().map(this::addTo).toList();
  }

  public Series addTo(Series series) {
    return formulas.isEmpty() ? series : new Series(series.interval(), addTo(series.rows()));
  }

  ObjectNode toJson(UnaryOperator<String> names) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    formulas.forEach((name, formula) -> json.put(names.apply(name), formula.renamed(names)));
    return json;
  }
}
