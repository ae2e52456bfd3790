package io.m2ad.core.settings;

import io.m2ad.core.BadInputException;
import io.m2ad.core.series.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a {@link Formula}, by recursive descent. Its length bounds the depth. */
final class FormulaParser {
  private static final int LONGEST = 500;
  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_.]*");

  /** In brackets, a closing one is doubled. */
  private static final Pattern BRACKETED = Pattern.compile("\\[((?:[^\\]]++|]])++)]");

  /** Strict, so that each processor gives the same model. */
  private static final Map<String, DoubleUnaryOperator> OF_ONE =
      Map.of(
          "abs",
          Math::abs,
          "sqrt",
          Math::sqrt,
          "ln",
          StrictMath::log,
          "log10",
          StrictMath::log10,
          "exp",
          StrictMath::exp);

  private static final Map<String, DoubleBinaryOperator> OF_SEVERAL =
      Map.of("min", Math::min, "max", Math::max);

  private final String text;
  private final List<Formula.Mention> mentions = new ArrayList<>();
  private int at;

  FormulaParser(String text) {
    this.text = text;
  }

  /** A signal's name as a formula has it. */
  static String spelt(String signal) {
    return NAME.matcher(signal).matches() ? signal : "[" + signal.replace("]", "]]") + "]";
  }

  Formula parse() {
    if (text.length() > LONGEST) {
      throw new BadInputException(
          "the formula has %d characters, and may have %d".formatted(text.length(), LONGEST));
    }
    ToDoubleFunction<Row> value = sum();
    if (at < text.length()) {
      throw expected("one of + - * / ^");
    }
    if (mentions.isEmpty()) {
      throw new BadInputException(BadInputException.quote(text) + " names no signal");
    }
    return new Formula(text, value, mentions);
  }

  private ToDoubleFunction<Row> sum() {
    ToDoubleFunction<Row> value = product();
    for (char sign = take("+-"); sign != 0; sign = take("+-")) {
      value = joined(value, sign == '+' ? (a, b) -> a + b : (a, b) -> a - b, product());
    }
    return value;
  }

  private ToDoubleFunction<Row> product() {
    ToDoubleFunction<Row> value = power();
    for (char sign = take("*/"); sign != 0; sign = take("*/")) {
      value = joined(value, sign == '*' ? (a, b) -> a * b : (a, b) -> a / b, power());
    }
    return value;
  }

  /** As in mathematics, -x^2 is -(x^2). */
  private ToDoubleFunction<Row> power() {
    if (take("-") != 0) {
      ToDoubleFunction<Row> negated = power();
      return row -> -negated.applyAsDouble(row);
    }
    ToDoubleFunction<Row> base = operand();
    return take("^") == 0 ? base : joined(base, StrictMath::pow, power());
  }

  private ToDoubleFunction<Row> operand() {
    if (take("(") != 0) {
      return closed(sum());
    }
    int from = at;
    Matcher found = match(NUMBER);
    if (found != null) {
      double number = Double.parseDouble(found.group());
      return row -> number;
    }
    found = match(BRACKETED);
    if (found != null) {
      return signal(found.group(1).replace("]]", "]"), from, at);
    }
    found = match(NAME);
    if (found == null) {
      throw expected("a number, a signal or \"(\"");
    }
    int to = at;
    return take("(") == 0 ? signal(found.group(), from, to) : call(found.group(), from);
  }

  private ToDoubleFunction<Row> signal(String name, int from, int to) {
    mentions.add(new Formula.Mention(name, from, to));
    return row -> row.number(name);
  }

  private ToDoubleFunction<Row> call(String name, int from) {
    DoubleUnaryOperator ofOne = OF_ONE.get(name);
    if (ofOne != null) {
      ToDoubleFunction<Row> argument = closed(sum());
      return row -> ofOne.applyAsDouble(argument.applyAsDouble(row));
    }
    DoubleBinaryOperator ofSeveral = OF_SEVERAL.get(name);
    if (ofSeveral == null) {
      throw fault(
          from,
          "there is no function %s; the functions are abs, exp, ln, log10, max, min and sqrt"
              .formatted(name));
    }
    ToDoubleFunction<Row> value = sum();
    while (take(",") != 0) {
      value = joined(value, ofSeveral, sum());
    }
    return closed(value);
  }

  private ToDoubleFunction<Row> closed(ToDoubleFunction<Row> value) {
    if (take(")") == 0) {
      throw expected("\")\"");
    }
    return value;
  }

  private static ToDoubleFunction<Row> joined(
      ToDoubleFunction<Row> left, DoubleBinaryOperator operator, ToDoubleFunction<Row> right) {
    return row -> operator.applyAsDouble(left.applyAsDouble(row), right.applyAsDouble(row));
  }

  /** The next character if it is one of these, and else 0. Spaces are passed over. */
  private char take(String any) {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    return at < text.length() && any.indexOf(text.charAt(at)) >= 0 ? text.charAt(at++) : 0;
  }

  private @Nullable Matcher match(Pattern pattern) {
    Matcher matcher = pattern.matcher(text).region(at, text.length());
    if (!matcher.lookingAt()) {
      return null;
    }
    at = matcher.end();
    return matcher;
  }

  private BadInputException expected(String what) {
    return at == text.length()
        ? new BadInputException(
            "%s ends where %s should follow".formatted(BadInputException.quote(text), what))
        : fault(
            at,
            "%s should come here, not %s. Decimals take a point, and a name with spaces or signs goes in brackets, as [oil temp]"
                .formatted(
                    what, BadInputException.quote(Character.toString(text.codePointAt(at)))));
  }

  private BadInputException fault(int place, String cause) {
    return new BadInputException(
        "%s, at character %d: %s".formatted(BadInputException.quote(text), place + 1, cause));
  }
}
