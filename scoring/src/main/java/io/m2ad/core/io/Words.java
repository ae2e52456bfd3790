package io.m2ad.core.io;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.Collection;
import java.util.stream.Collectors;

/** How numbers and lists are worded for people. */
public final class Words {
  private static final int MOST_LISTED = 20;
  private static final int FEW = 5;
  private static final int LEAST_DIGITS = 4;
  private static final int MOST_DIGITS = 12;

  private Words() {}

  /**
   * Four significant digits, or all of the whole part, without an exponent unless the number is
   * extreme.
   */
  public static String number(double value) {
    return number(value, value);
  }

  /** The same, with enough digits to show two of its difference from another number. */
  public static String number(double value, double other) {
    int whole = magnitude(value) + 1;
    double change = value - other;
    int digits =
        Math.max(
            whole > MOST_DIGITS ? LEAST_DIGITS : Math.max(LEAST_DIGITS, whole),
            change == 0 || !Double.isFinite(change)
                ? 0
                : Math.min(MOST_DIGITS, whole - magnitude(change) + 1));
    BigDecimal rounded =
        BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
    return Math.abs(rounded.scale()) < 10 || (Math.abs(whole) < 4 && digits > LEAST_DIGITS)
        ? rounded.toPlainString()
        : rounded.toString();
  }

  private static int magnitude(double value) {
    return value == 0 ? 0 : (int) Math.floor(Math.log10(Math.abs(value)));
  }

  /** Every digit that it takes to read the same number back. */
  public static String exact(double value) {
    String text = Double.toString(value);
    BigDecimal decimal = new BigDecimal(text).stripTrailingZeros();
    return text.contains("E") && Math.abs(decimal.scale()) < 20 ? decimal.toPlainString() : text;
  }

  /** The same, as a person would type it: a whole number has no decimals. */
  public static String typed(double value) {
    return exact(value).replaceFirst("\\.0$", "");
  }

  public static String percent(double share) {
    return Math.round(100 * share) + " %";
  }

  /**
   * How far a reading is from what was expected: "21 % above", or "0.4 above" where a share would
   * mislead.
   */
  public static String deviation(double observed, double expected) {
    double distance = Math.abs(observed - expected);
    if (distance == 0) {
      return "as expected";
    }
    double share = distance / expected;
    return (share >= 0.01 && share < 10
            ? percent(share)
            : number(Math.min(distance, Double.MAX_VALUE)))
        + (observed > expected ? " above" : " below");
  }

  public static String length(Duration time) {
    long seconds = time.toSeconds();
    return seconds % 86_400 == 0
        ? seconds / 86_400 + " d"
        : seconds % 3600 == 0
            ? seconds / 3600 + " h"
            : seconds % 60 == 0 ? seconds / 60 + " min" : seconds + " s";
  }

  public static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  public static String list(Collection<String> names) {
    return list(names, MOST_LISTED);
  }

  /** Short enough for the middle of a sentence. */
  public static String few(Collection<String> names) {
    return list(names, FEW);
  }

  private static String list(Collection<String> names, int most) {
    String listed = names.stream().limit(most).collect(Collectors.joining(", "));
    return names.size() <= most ? listed : listed + " and " + (names.size() - most) + " more";
  }
}
