package io.m2ad.core.table;

import org.jspecify.annotations.Nullable;

/** Reads the commonest spelling of a time, {@code 2026-03-14T10:00:00Z}, without a pattern. */
final class IsoTimes {
  private static final String FORM = "0000-00-00T00:00:00";

  private IsoTimes() {}

  /** A space may stand for the T, and the Z may lack. Null for any other cell. */
  static @Nullable TimeText of(String cell) {
    boolean utc = cell.endsWith("Z");
    if (cell.length() != FORM.length() + (utc ? 1 : 0)) {
      return null;
    }
    for (int i = 0; i < FORM.length(); i++) {
      char wanted = FORM.charAt(i);
      char c = cell.charAt(i);
      if (wanted == '0' ? c < '0' || c > '9' : c != wanted && (wanted != 'T' || c != ' ')) {
        return null;
      }
    }
    int hour = twoDigits(cell, 11);
    int minute = twoDigits(cell, 14);
    int second = twoDigits(cell, 17);
    if (hour > 23 || minute > 59 || second > 59) {
      return null;
    }
    int[] date = {
      100 * twoDigits(cell, 0) + twoDigits(cell, 2), twoDigits(cell, 5), twoDigits(cell, 8)
    };
    return new TimeText(
        date, true, '-', 1000L * (3600 * hour + 60 * minute + second), utc ? "Z" : "");
  }

  private static int twoDigits(String cell, int at) {
    return 10 * (cell.charAt(at) - '0') + (cell.charAt(at + 1) - '0');
  }
}
