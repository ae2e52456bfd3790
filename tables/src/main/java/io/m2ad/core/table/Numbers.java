package io.m2ad.core.table;

import io.m2ad.core.BadInputException;
import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a table's numbers by one decimal mark. A cell such as {@code 12,25} shows which that is,
 * and one such as {@code 1,480} does not.
 */
final class Numbers {
  private static final Pattern FORM =
      Pattern.compile(
          "([-+\\u2212]?)(\\d{1,3}(?:([.,'\\u2019\\h])\\d{3})(?:\\3\\d{3})*|\\d*)(?:([.,])(\\d*))?([eE][+-]?\\d+)?");

  private static final int LONGEST = 400;

  private final ReadOptions options;
  private char mark;
  private boolean allSeen;

  Numbers(ReadOptions options) {
    this.options = options;
    this.mark =
        options.decimal() == null ? 0 : options.decimal() == ReadOptions.Decimal.POINT ? '.' : ',';
  }

  /** Takes note of what a cell shows. */
  void observe(String cell) {
    if (mark != 0 || cell.length() > LONGEST) {
      return;
    }
    Matcher parts = FORM.matcher(cell);
    if (parts.matches() && cell.chars().anyMatch(Character::isDigit)) {
      mark = shownBy(parts);
    }
  }

  boolean isSettled() {
    return mark != 0;
  }

  Optional<ReadOptions.Decimal> settled() {
    return Optional.ofNullable(
        mark == '.' ? ReadOptions.Decimal.POINT : mark == ',' ? ReadOptions.Decimal.COMMA : null);
  }

  /** No further cell will be observed, so a usual mark may be taken. */
  void allSeen() {
    allSeen = true;
  }

  /** The cell's number, or NaN if it is a word. True and false are 1 and 0. */
  double read(String cell, char separator, Notes notes) {
    double plain = readPlain(cell);
    if (!Double.isNaN(plain)) {
      return plain;
    }
    Matcher parts = FORM.matcher(cell);
    if (cell.length() > LONGEST
        || !parts.matches()
        || (parts.group(2).isEmpty() && (parts.group(5) == null || parts.group(5).isEmpty()))) {
      if (Cells.looksLikeNumber(cell)) {
        throw new BadInputException(BadInputException.quote(cell) + " is not a number");
      }
      return cell.equalsIgnoreCase("true") ? 1 : cell.equalsIgnoreCase("false") ? 0 : Double.NaN;
    }
    char shown = shownBy(parts);
    if (mark == 0) {
      mark = shown;
    }
    if (shown != 0 && shown != mark) {
      throw new BadInputException(
          "%s does not use the decimal mark \"%c\" of the other numbers"
              .formatted(BadInputException.quote(cell), mark));
    }
    char decimal =
        shown == 0 && isOpen(parts)
            ? markFor(cell, parts.group(3).charAt(0), separator, notes)
            : mark;
    StringBuilder digits =
        new StringBuilder(parts.group(1).isEmpty() || parts.group(1).equals("+") ? "" : "-");
    cell.substring(parts.end(1), parts.group(6) == null ? cell.length() : parts.start(6))
        .chars()
        .filter(c -> c == decimal || Character.isDigit(c))
        .forEach(c -> digits.append(c == decimal ? '.' : (char) c));
    double number = Double.parseDouble(digits + Objects.requireNonNullElse(parts.group(6), ""));
    if (Double.isInfinite(number)) {
      throw new BadInputException(BadInputException.quote(cell) + " is not a finite number");
    }
    return number;
  }

  /** NaN unless the cell has the common form, which shows nothing new of the decimal mark. */
  double readPlain(String cell) {
    return PlainNumbers.parse(cell, mark == '.');
  }

  private char markFor(String cell, char used, char separator, Notes notes) {
    if (mark == 0 && allSeen && (used == '.' ? separator != ';' : separator == ';')) {
      mark = used;
    }
    if (mark == 0) {
      throw new AmbiguityException(
          "%s may have decimals or thousands, and no other number says which; give %s or %s"
              .formatted(
                  BadInputException.quote(cell),
                  options.how("decimal", "point"),
                  options.how("decimal", "comma")));
    }
    if (used != mark && options.decimal() == null) {
      notes.assume(
          "\"%c\" is read as grouping thousands, as other numbers have the decimal mark \"%c\""
              .formatted(used, mark));
    }
    return mark;
  }

  /** Whether its one point or comma is followed by three digits. */
  private static boolean isOpen(Matcher parts) {
    return parts.group(3) != null
        && ".,".contains(parts.group(3))
        && parts.group(4) == null
        && parts.group(2).length() <= 7;
  }

  /** The decimal mark that a cell proves; 0 if it proves none. */
  private static char shownBy(Matcher parts) {
    if (parts.group(4) != null) {
      // One mark cannot be both: the odd one out is then refused.
      return parts.group(4).equals(parts.group(3)) ? '?' : parts.group(4).charAt(0);
    }
    if (parts.group(3) == null || !".,".contains(parts.group(3))) {
      return 0;
    }
    char used = parts.group(3).charAt(0);
    if (!isOpen(parts)) {
      return used == '.' ? ',' : '.';
    }
    return parts.group(2).startsWith("0") || parts.group(6) != null ? used : 0;
  }

  void save(BinaryWriter out) {
    out.putInt(mark);
  }

  void restore(BinaryReader in) {
    char saved = (char) in.getInt();
    mark = mark == 0 ? saved : mark;
  }
}
