package io.m2ad.control.web.console;

import io.m2ad.control.web.http.Queries;
import io.m2ad.control.workflow.overview.Fleet;
import io.m2ad.core.settings.Fields;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The order of the console's fleet: by one column, with the worst first or, if reversed, last. */
public record FleetOrder(Key key, boolean reversed) {
  private static final String REVERSED = "-";
  private static final Pattern NUMBER = Pattern.compile("\\d{1,18}");

  /** In the order of the columns. */
  enum Key {
    ASSET("Asset", "name, A to Z", "name, Z to A"),
    CONDITION("Condition", "what needs a person first", "what needs a person last"),
    HEALTH("Health", "worst health first", "best health first"),
    SCORE("Score against threshold", "highest score first", "lowest score first"),
    ROW("Newest row", "longest silence first", "newest row first");

    private final String title;
    private final String label;
    private final String reversedLabel;

    Key(String title, String label, String reversedLabel) {
      this.title = title;
      this.label = label;
      this.reversedLabel = reversedLabel;
    }
  }

  /**
   * A column's head.
   *
   * @param sorted as aria-sort has it; null if the list is not sorted by this column
   * @param next the order that a click gives
   */
  public record Column(String key, String title, @Nullable String sorted, String next) {}

  static FleetOrder named(@Nullable String word) {
    boolean reversed = word != null && word.startsWith(REVERSED);
    return new FleetOrder(
        Queries.choice("sort", word != null && reversed ? word.substring(1) : word, Key.class)
            .orElse(Key.CONDITION),
        reversed);
  }

  public String word() {
    return (reversed ? REVERSED : "") + Fields.spelling(key);
  }

  public String label() {
    return reversed ? key.reversedLabel : key.label;
  }

  public List<FleetOrder> choices() {
    return Stream.of(Key.values())
        .flatMap(each -> Stream.of(new FleetOrder(each, false), new FleetOrder(each, true)))
        .toList();
  }

  public List<Column> columns() {
    boolean falls = reversed != (key == Key.CONDITION || key == Key.SCORE);
    return Stream.of(Key.values())
        .map(
            each ->
                new Column(
                    Fields.spelling(each),
                    each.title,
                    each != key ? null : falls ? "descending" : "ascending",
                    new FleetOrder(each, each == key && !reversed).word()))
        .toList();
  }

  /** Those that have no value come last, either way. */
  List<Fleet.Glance> sorted(List<Fleet.Glance> glances, Fleet fleet) {
    Comparator<Fleet.Glance> order =
        switch (key) {
          case CONDITION -> reversed ? Fleet.WORST_FIRST.reversed() : Fleet.WORST_FIRST;
          case ASSET -> by(glances, FleetOrder::sortingName);
          case HEALTH -> by(fleet.healthOf(glances));
          case SCORE ->
              by(glances, glance -> glance.scored() ? Double.valueOf(-glance.level()) : null);
          case ROW -> by(glances, Fleet.Glance::lastRow);
        };
    return glances.stream().sorted(order.thenComparing(Fleet.WORST_FIRST)).toList();
  }

  private <T extends Comparable<T>> Comparator<Fleet.Glance> by(
      List<Fleet.Glance> glances, Function<Fleet.Glance, @Nullable T> value) {
    Map<Long, T> values = new HashMap<>();
    glances.forEach(glance -> values.compute(glance.key(), (any, none) -> value.apply(glance)));
    return by(values);
  }

  private <T extends Comparable<T>> Comparator<Fleet.Glance> by(Map<Long, T> values) {
    Comparator<T> order = reversed ? Comparator.reverseOrder() : Comparator.naturalOrder();
    return Comparator.comparing((Fleet.Glance glance) -> !values.containsKey(glance.key()))
        .thenComparing(
            (one, other) -> {
              T first = values.get(one.key());
              T second = values.get(other.key());
              return first == null || second == null ? 0 : order.compare(first, second);
            });
  }

  /** So that pump-9 comes before pump-10. */
  private static String sortingName(Fleet.Glance glance) {
    return NUMBER
        .matcher((glance.id().asset() + " " + glance.id().site()).toLowerCase(Locale.ROOT))
        .replaceAll(number -> "0".repeat(18 - number.group().length()) + number.group());
  }
}
