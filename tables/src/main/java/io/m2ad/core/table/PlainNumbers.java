package io.m2ad.core.table;

/** Reads the common form of a number, such as {@code -12.5}, without a pattern. */
final class PlainNumbers {
  private static final int MOST_DIGITS = 99;

  /**
   * So many digits and their power of ten are exact as doubles, and so one division rounds well.
   */
  private static final int EXACT_DIGITS = 15;

  private static final double[] POWERS = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  private PlainNumbers() {}

  static boolean matches(String cell) {
    return !Double.isNaN(parse(cell, true));
  }

  /** What {@link Double#parseDouble} gives, or NaN for a cell of any other form. */
  static double parse(String cell, boolean mayHavePoint) {
    boolean negative = cell.startsWith("-");
    long whole = 0;
    int digits = 0;
    int point = -1;
    for (int i = negative ? 1 : 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c >= '0' && c <= '9') {
        whole = 10 * whole + (c - '0');
        digits++;
      } else if (c == '.' && mayHavePoint && point < 0) {
        point = digits;
      } else {
        return Double.NaN;
      }
    }
    if (digits == 0 || digits > MOST_DIGITS) {
      return Double.NaN;
    }
    if (digits > EXACT_DIGITS) {
      return Double.parseDouble(cell);
    }
    double size = whole / POWERS[point < 0 ? 0 : digits - point];
    return negative ? -size : size;
  }
}
