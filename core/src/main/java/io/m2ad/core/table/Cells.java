package io.m2ad.core.table;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** What one cell of a table means: nothing, a number or text. */
final class Cells {
  private static final Set<String> MISSING =
      Set.of("", "-", "nan", "-nan", "+nan", "na", "n/a", "#n/a", "null");
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+([.,]\\d*)?|[.,]\\d+)([eE][+-]?\\d+)?");
  private static final Pattern INFINITE = Pattern.compile("(?i)[+-]?inf(inity)?");
  private static final Pattern NUMBER_LIKE =
      Pattern.compile("[-+\\u2212(]?\\p{Sc}?[.,]?\\d[\\d.,'\\h]*[%)]?");

  private Cells() {}

  /** Without the spaces around it, no-break spaces included. */
  static String trim(String cell) {
    return cell.replace('\u00a0', ' ').strip();
  }

  static boolean isMissing(String cell) {
    return cell.length() <= 4 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /**
   * The cell's number, infinite if it is too large, or NaN if it is text. True and false are 1 and
   * 0.
   */
  static double number(String cell, boolean decimalComma) {
    if (NUMBER.matcher(cell).matches() && (decimalComma || cell.indexOf(',') < 0)) {
      return Double.parseDouble(cell.replace(',', '.'));
    }
    if (cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false")) {
      return cell.equalsIgnoreCase("true") ? 1 : 0;
    }
    return INFINITE.matcher(cell).matches() ? Double.POSITIVE_INFINITY : Double.NaN;
  }

  /** Whether text was surely meant as a number, as in {@code 1,480.5}, and so is no status word. */
  static boolean looksLikeNumber(String cell) {
    return NUMBER_LIKE.matcher(cell).matches();
  }
}
