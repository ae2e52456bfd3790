package io.m2ad.core.table;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** What one cell of a table looks like. */
public final class Cells {
  /** No status is called so. */
  private static final Set<String> MISSING =
      Set.of(
          "-",
          "--",
          "---",
          "?",
          "??",
          "???",
          "nan",
          "-nan",
          "+nan",
          "na",
          "n/a",
          "n.a.",
          "#n/a",
          "#nv",
          "null",
          "(null)",
          "<null>",
          "\\n",
          "<na>",
          "nat",
          "nil",
          "undefined",
          "#value!",
          "#wert!",
          "#div/0!",
          "#ref!",
          "#num!",
          "#name?",
          "#null!",
          "\u2013",
          "\u2014",
          "1.#qnan",
          "-1.#ind",
          "bad input",
          "bad data",
          "bad quality",
          "bad value",
          "i/o timeout",
          "no data",
          "nodata",
          "no sample",
          "no result",
          "pt created",
          "comm fail",
          "calc failed",
          "scan off",
          "intf shut",
          "arc off-line",
          "not connect",
          "invalid data",
          "scan timeout");

  /**
   * Among numbers, these are a historian's word for a missing value. Among words, they may be a
   * status.
   */
  private static final Pattern NO_READING =
      Pattern.compile(
          "(?i).*(bad|err|fail|fault|invalid|uncertain|questionable|suspect|stale|time.?out|timed"
              + " out|off.?line|missing|unknown|unavailable|disconnect|comm|shutdown|unit"
              + " down|configure|over.?(range|flow)|under.?(range|flow)|(over|under|out of)"
              + " (range|serv|ucl|lcl)|no good|no value|not"
              + " (connected|available|found)|fehler|ung.ltig|keine daten|k\\.a\\.).*"
              + "|none|nan.*|n\\.?d\\.?|[-*#?._x]+|\\[-\\d+].*|[+-]?inf(inity)?|o/?[lr]");

  private static final Pattern NEVER_A_STATUS =
      Pattern.compile("(?i)bad([^a-z].*)?|[+-]?inf(inity)?");

  private static final int LONGEST_MISSING = 14;
  private static final Pattern NUMBER_LIKE =
      Pattern.compile("[-+\\u2212(]?\\p{Sc}?[.,]?\\d[\\d.,'\\u2019\\h]*([eE][+-]?\\d+)?[%)]?");
  private static final Pattern NOT_PLAIN = Pattern.compile("\\s*[\\[(].*[\\])]$|[^\\p{L}\\p{N}]");
  private static final Pattern DECIMAL = Pattern.compile("\\d+([.,]\\d+)?");
  private static final Pattern UNIT =
      Pattern.compile(
          "(?i)[\\[(].*[\\])]|.*[°%µ²³].*|units?|einheit|deg\\w*|[kmM]?(a|v|w|wh|va|pa|hz|g|m|l|n|nm|s|bar)|amps?|volts?|[cfk]|rpm|psi[ag]?|ppm|db|ts|-|[\\w.]{1,4}/[\\w.]{1,4}|y{2,4}.*|dd.*|hh.*|utc");

  private Cells() {}

  /** Without the spaces around it, no-break spaces included. */
  static String trim(String cell) {
    if (isBare(cell)) {
      return cell;
    }
    String bare = cell.replace('\u00a0', ' ').replace("\u200b", "").strip();
    // Some loggers set a number's sign apart.
    return bare.length() > 2 && bare.charAt(1) == ' ' && bare.matches("[-+] +[\\d.,]+")
        ? bare.replace(" ", "")
        : bare;
  }

  private static boolean isBare(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      if (cell.charAt(i) <= ' ' || cell.charAt(i) > '~') {
        return false;
      }
    }
    return true;
  }

  /** Letters and digits alone, in lower case, and without a remark in brackets. */
  public static String plain(String name) {
    return NOT_PLAIN.matcher(name.toLowerCase(Locale.ROOT)).replaceAll("");
  }

  /**
   * What two spellings of one signal's name have in common: letter case and runs of spaces do not
   * count.
   */
  public static String key(String name) {
    return (isBare(name) ? name : name.strip().replaceAll("\\s+", " ")).toLowerCase(Locale.ROOT);
  }

  static boolean isAmong(String name, List<String> names) {
    return !names.isEmpty() && names.stream().map(Cells::key).anyMatch(key(name)::equals);
  }

  /** Whether a name fits a pattern in which {@code *} stands for any text. */
  static boolean matches(String pattern, String name) {
    String[] pieces = key(pattern).split("\\*", -1);
    String text = key(name);
    if (pieces.length == 1 || !text.startsWith(pieces[0])) {
      return text.equals(key(pattern));
    }
    int at = pieces[0].length();
    for (int i = 1; i < pieces.length - 1 && at >= 0; i++) {
      at = text.indexOf(pieces[i], at);
      at += at < 0 ? 0 : pieces[i].length();
    }
    String last = pieces[pieces.length - 1];
    return at >= 0 && text.length() - last.length() >= at && text.endsWith(last);
  }

  /** A cell as a name: without the apostrophe of {@link #asText}, and on one line. */
  static String asName(String cell) {
    String name = unescaped(cell);
    return name.indexOf('\n') < 0 && name.indexOf('\r') < 0 ? name : name.replaceAll("\\R", " ");
  }

  /** Whether a word can be a status, whatever else its signal says. */
  public static boolean mayBeStatus(String word) {
    return !word.isEmpty() && !isMissing(word) && !NEVER_A_STATUS.matcher(word).matches();
  }

  static boolean isMissing(String cell) {
    return cell.length() <= LONGEST_MISSING
        && !PlainNumbers.matches(cell)
        && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Whether a word among numbers says that there was no reading. */
  public static boolean isNoReading(String word) {
    return isMissing(word) || NO_READING.matcher(word).matches();
  }

  /** Whether a word among statuses says that the source has gone away, which ends a held one. */
  public static boolean isUnavailable(String word) {
    return word.equalsIgnoreCase("unavailable") || word.equalsIgnoreCase("unknown");
  }

  /** Whether it was surely meant as a number, and so is no status word. */
  static boolean looksLikeNumber(String cell) {
    return PlainNumbers.matches(cell) || NUMBER_LIKE.matcher(cell).matches();
  }

  /** Digits, perhaps with a fraction. */
  static boolean isDecimal(String cell) {
    return cell.indexOf(':') < 0 && DECIMAL.matcher(cell).matches();
  }

  static boolean looksLikeUnit(String cell) {
    return cell.length() <= Limits.TEXT && UNIT.matcher(cell).matches();
  }

  /** A spreadsheet would run text that starts like a formula. */
  public static String asText(String text) {
    return !text.isEmpty() && "=+-@\t\r".indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
  }

  /** Undoes {@link #asText}. */
  static String unescaped(String cell) {
    return cell.length() > 1 && cell.charAt(0) == '\'' && "=+-@".indexOf(cell.charAt(1)) >= 0
        ? cell.substring(1)
        : cell;
  }
}
