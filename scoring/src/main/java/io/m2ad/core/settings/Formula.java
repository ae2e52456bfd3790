package io.m2ad.core.settings;

import io.m2ad.core.series.KnownCodes;
import io.m2ad.core.series.Row;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Arithmetic on the signals of one row, such as {@code outlet - inlet}. It can only calculate. Two
 * formulas are equal if their texts are.
 */
public final class Formula {
  private final String text;
  private final ToDoubleFunction<Row> value;
  private final List<Mention> mentions;

  /** Where the text names a signal; {@code to} is not included. */
  record Mention(String signal, int from, int to) {}

  Formula(String text, ToDoubleFunction<Row> value, List<Mention> mentions) {
    this.text = text;
    this.value = value;
    this.mentions = List.copyOf(mentions);
  }

  /** Throws {@link BadInputException} with the place of a fault. */
  public static Formula parse(String text) {
    return new FormulaParser(text.strip()).parse();
  }

  /** The signals that it names, in order. */
  public List<String> inputs() {
    return mentions.stream().map(Mention::signal).distinct().toList();
  }

  /** NaN if an input has no measurement, or the result is no finite number. */
  public double of(Row row) {
    double result =
        mentions.stream().allMatch(mention -> isMeasured(row.number(mention.signal)))
            ? value.applyAsDouble(row)
            : Double.NaN;
    return Double.isFinite(result) ? result : Double.NaN;
  }

  private static boolean isMeasured(double value) {
    return !Double.isNaN(value) && !KnownCodes.isPlain(value);
  }

  String renamed(UnaryOperator<String> names) {
    StringBuilder renamed = new StringBuilder(text);
    for (int i = mentions.size() - 1; i >= 0; i--) {
      Mention mention = mentions.get(i);
      String name = names.apply(mention.signal);
      if (!name.equals(mention.signal)) {
        renamed.replace(mention.from, mention.to, FormulaParser.spelt(name));
      }
    }
    return renamed.toString();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Formula formula && text.equals(formula.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @Override
  public String toString() {
    return text;
  }
}
