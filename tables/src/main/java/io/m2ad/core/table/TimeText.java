package io.m2ad.core.table;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A time as a cell spells it, before its date's order and its zone are known.
 *
 * @param numbers the date's three, as year, month and day if {@code ordered}, and else as they
 *     stand
 * @param style what stands between the numbers of a date that is not ordered
 * @param clock milliseconds since midnight; -1 for a date alone
 * @param zone as it is spelt; empty for none
 */
record TimeText(int[] numbers, boolean ordered, char style, long clock, String zone) {
  private static final int LONGEST = 80;

  /** A longer one can be a date and a time run together, with very many decimals. */
  private static final int LONGEST_NUMBER = 30;

  private static final Pattern CLOCK =
      Pattern.compile(
          "(?i)(?<!\\d)(\\d{1,2}):(\\d\\d)(?::(\\d\\d)(?:[.,:](\\d{1,9}))?)?(?!\\d)(?:\\h*([ap])\\.?\\h?m\\.?(?!\\p{L}))?");
  private static final Pattern OTHER_CLOCK =
      Pattern.compile(
          "(?<![\\w.])\\d{1,2}h\\d\\d$|(?<=[-./]\\d{2,4} )\\d{1,2}\\.\\d\\d(\\.\\d\\d)?(?!\\d)");

  /** A date, and a time of day that has the date's marks or none, or is an hour alone. */
  private static final Pattern MARKED_CLOCK =
      Pattern.compile(
          "(\\d{1,4}([-./_])\\d\\d?\\2\\d{1,4})[-./_"
              + " T](\\d\\d?)(?:([-./_]?)(\\d\\d)(?:\\4(\\d\\d)([.,]\\d{1,9})?)?)?(Z|"
              + " ?[AaPp][Mm])?");

  private static final Pattern CJK_DATE =
      Pattern.compile("(\\d{4})[年년] ?(\\d\\d?)[月월] ?(\\d\\d?)[日일] ?");
  private static final Pattern COMPACT =
      Pattern.compile(
          "((?:19|20)\\d{6})(?:[T _-]?(\\d\\d)(\\d\\d)(\\d\\d)?(\\.\\d+)?(Z|[+-]\\d{4})?)?");
  private static final Pattern NUMERIC_DATE =
      Pattern.compile("(?:\\p{L}+\\.?,? )?(\\d{1,4})([-/.]) ?(\\d{1,2})\\2 ?(\\d{1,4})\\.?");
  private static final Pattern NUMBER = Pattern.compile("(\\d{5}|\\d{9,19})(?:[.,](\\d{1,20}))?");
  private static final Pattern TOKEN = Pattern.compile("\\d+|\\p{L}+");
  private static final Pattern ZONE =
      Pattern.compile(
          "(?i)|z|(utc|gmt)? ?([+-]\\d{1,2}(:?\\d\\d)?)?( ?[\\[(][\\w/+ -]+[\\])]|"
              + " [a-z]{3,5})?|[a-z]{3,5}|[a-z]+/[\\w/+-]+");
  private static final Set<String> FILLERS =
      Set.of("st", "nd", "rd", "th", "er", "of", "de", "at", "um");
  private static final LocalDateTime SERIAL_ZERO = LocalDate.of(1899, 12, 30).atStartOfDay();
  private static final long DAY = 86_400_000;

  /** Null if it is no date. A number is none: see {@link #ofNumber}. */
  static @Nullable TimeText of(String cell) {
    if (cell.length() < 6 || cell.length() > LONGEST) {
      return null;
    }
    // Most cells of a wide table are such, and each would be tried against every pattern.
    if (cell.length() <= LONGEST_NUMBER && PlainNumbers.matches(cell)) {
      return null;
    }
    TimeText iso = IsoTimes.of(cell);
    return iso != null ? iso : byPatterns(cell);
  }

  /** For a cell of six characters or more. */
  static @Nullable TimeText byPatterns(String cell) {
    // A PLC writes the type before the time, as in DT#2026-03-14-10:00:00.
    if (cell.regionMatches(true, 0, "DT#", 0, 3)) {
      return of(cell.substring(3));
    }
    Matcher time = CLOCK.matcher(cell);
    String usual = cell.charAt(4) == '-' ? cell : withUsualDate(cell);
    if (!usual.equals(cell)) {
      return of(usual);
    }
    if (!time.find()) {
      String withColons = withColons(cell);
      if (!withColons.equals(cell)) {
        return of(withColons);
      }
      Matcher compact = COMPACT.matcher(cell);
      return compact.matches() && compact.group(2) != null && !NUMBER.matcher(cell).matches()
          ? ofCompact(compact)
          : ofDate(cell, -1, "");
    }
    String date = cell.substring(0, time.start()).replaceFirst("(?<=\\d)[Tt]$|[\\h,:_@-]+$", "");
    String rest = cell.substring(time.end()).strip().replaceFirst("^Uhr ?", "");
    if (date.isEmpty()) {
      return ofDate(rest.replaceFirst("^, ?", ""), clockOf(time), "");
    }
    // As C prints it: Fri Mar 13 12:00:00 UTC 2026.
    if (rest.matches("([A-Z]+ )?\\d{4}")) {
      return ofDate(
          date + " " + rest.substring(rest.length() - 4),
          clockOf(time),
          rest.substring(0, rest.length() - 4).strip());
    }
    return ZONE.matcher(rest).matches() ? ofDate(date, clockOf(time), rest) : null;
  }

  /**
   * Seconds to nanoseconds since 1970, an Excel serial, or a date and time run together; else null.
   */
  static @Nullable TimeText ofNumber(String cell) {
    // The shortest, a serial, starts with five digits.
    if (cell.length() < 5 || cell.lastIndexOf('.', 4) >= 0) {
      return null;
    }
    Matcher compact = COMPACT.matcher(cell.length() == 10 ? cell + "00" : cell);
    if (isRunTogether(cell) && compact.matches()) {
      return ofCompact(compact);
    }
    Matcher number = NUMBER.matcher(cell);
    if (!number.matches()) {
      return null;
    }
    BigDecimal value = new BigDecimal(cell.replace(',', '.'));
    int digits = number.group(1).length();
    if (digits == 5) {
      return value.intValue() < 25_569 || value.intValue() > 73_050
          ? null
          : of(ofSerial(value), "");
    }
    if (digits == 18) {
      // Windows counts tenths of microseconds from 1601 in UTC, and .NET from the year 1 locally.
      TimeText ticks =
          cell.matches("1[2-4].*|6[2-4].*")
              ? Epoch.parse(cell.startsWith("1") ? "1601" : "0001").timeOf(cell)
              : null;
      return ticks == null || cell.startsWith("1")
          ? ticks
          : of(ticks.local(ReadOptions.DateOrder.YEAR_FIRST), "");
    }
    if (!List.of(9, 10, 12, 13, 16, 19).contains(digits)) {
      return null;
    }
    long millis =
        value
            .movePointRight(digits <= 10 ? 3 : digits <= 13 ? 0 : 13 - digits)
            .setScale(0, RoundingMode.HALF_UP)
            .longValue();
    return of(LocalDateTime.ofInstant(Instant.ofEpochMilli(millis), ZoneOffset.UTC), "Z");
  }

  /**
   * Whether a number is a date's digits. Ten of them are a date and an hour only if as seconds
   * since 1970 they would lie in the future.
   */
  static boolean isRunTogether(String cell) {
    return cell.length() == 10
        ? cell.startsWith("2")
            && cell.matches("20\\d\\d(0[1-9]|1[0-2])[0-3]\\d[0-2]\\d")
            && Long.parseLong(cell) > Epoch.latest().getEpochSecond()
        : cell.length() != 13 && COMPACT.matcher(cell).matches();
  }

  /** A time of day alone, as a date that is not used; else null. */
  static @Nullable TimeText ofClock(String given) {
    // A spreadsheet prints a time of day with its day 0.
    String cell =
        given.length() > LONGEST
            ? given
            : withColons(
                given.replaceFirst(
                    "^(1899-12-3[01]|3[01]\\.12\\.1899|12/3[01]/1899)[ T]| Uhr$", ""));
    Matcher time = CLOCK.matcher(cell);
    if (cell.length() <= LONGEST
        && time.lookingAt()
        && ZONE.matcher(cell.substring(time.end()).strip()).matches()) {
      return new TimeText(new int[3], true, ' ', clockOf(time), cell.substring(time.end()).strip());
    }
    return cell.matches("0([.,]\\d{1,20})?")
        ? of(ofSerial(new BigDecimal(cell.replace(',', '.'))), "")
        : null;
  }

  /** For {@code 2026:03:14}, as cameras write it, and for {@code 2026年3月14日}. */
  private static String withUsualDate(String cell) {
    if (cell.charAt(4) == ':') {
      return cell.replaceFirst("^(\\d{4}):(\\d\\d):(\\d\\d)", "$1-$2-$3");
    }
    return cell.charAt(4) < 0x80 ? cell : CJK_DATE.matcher(cell).replaceFirst("$1-$2-$3 ").strip();
  }

  /** For {@code 10h30}, and after a date for {@code 10.30.00}, {@code 10-30} and {@code 10}. */
  private static String withColons(String cell) {
    Matcher time = OTHER_CLOCK.matcher(cell);
    Matcher marked = MARKED_CLOCK.matcher(cell);
    if (marked.matches()) {
      return "%s %s:%s:%s%s%s"
          .formatted(
              marked.group(1).replace('_', '-'),
              marked.group(3),
              Objects.toString(marked.group(5), "00"),
              Objects.toString(marked.group(6), "00"),
              Objects.toString(marked.group(7), ""),
              Objects.toString(marked.group(8), ""));
    }
    return time.find()
        ? time.replaceFirst(
            found -> found.group().replaceFirst("[h.]", ":").replaceFirst("\\.", ":"))
        : cell;
  }

  /** Days since 1900. */
  static LocalDateTime ofSerial(BigDecimal days) {
    return SERIAL_ZERO.plus(lengthOfDays(days));
  }

  /** Rounded to what the digits can tell: 0.58333 is 14 hours. */
  static Duration lengthOfDays(BigDecimal days) {
    int scale = days.stripTrailingZeros().scale();
    long step = scale <= 4 ? 60_000 : scale <= 7 ? 1000 : 1;
    return Duration.ofMillis(step * Math.round(days.doubleValue() * DAY / step));
  }

  static TimeText of(LocalDateTime time, String zone) {
    return new TimeText(
        new int[] {time.getYear(), time.getMonthValue(), time.getDayOfMonth()},
        true,
        ' ',
        time.toLocalTime().toNanoOfDay() / 1_000_000,
        zone);
  }

  private static @Nullable TimeText ofCompact(Matcher parts) {
    String date = parts.group(1).replaceFirst("(....)(..)", "$1-$2-");
    return parts.group(2) == null
        ? ofDate(date, -1, "")
        : of(
            "%s %s:%s:%s%s%s"
                .formatted(
                    date,
                    parts.group(2),
                    parts.group(3),
                    Objects.toString(parts.group(4), "00"),
                    Objects.toString(parts.group(5), ""),
                    Objects.toString(parts.group(6), "")));
  }

  /** Beyond a day if it is no time of day. */
  private static long clockOf(Matcher time) {
    int hour = Integer.parseInt(time.group(1));
    int minute = Integer.parseInt(time.group(2));
    int second = time.group(3) == null ? 0 : Integer.parseInt(time.group(3));
    if (minute > 59 || second > 60 || (time.group(5) != null && hour > 12)) {
      return 2 * DAY;
    }
    if (time.group(5) != null) {
      hour = hour % 12 + (time.group(5).equalsIgnoreCase("p") ? 12 : 0);
    }
    long millis =
        time.group(4) == null ? 0 : Long.parseLong((time.group(4) + "00").substring(0, 3));
    return 1000L * (3600 * hour + 60 * minute + second) + millis;
  }

  private static @Nullable TimeText ofDate(String text, long clock, String zone) {
    Matcher date = NUMERIC_DATE.matcher(text);
    if (date.matches()) {
      int[] numbers = {
        Integer.parseInt(date.group(1)),
        Integer.parseInt(date.group(3)),
        Integer.parseInt(date.group(4))
      };
      boolean yearFirst = date.group(1).length() == 4;
      boolean fits =
          yearFirst
              ? date.group(4).length() <= 2
              : date.group(1).length() <= 2 && date.group(4).length() % 2 == 0;
      return fits ? new TimeText(numbers, yearFirst, date.group(2).charAt(0), clock, zone) : null;
    }
    if (clock >= 0 && COMPACT.matcher(text).matches() && text.length() == 8) {
      return ofDate(text.replaceFirst("(....)(..)", "$1-$2-"), clock, zone);
    }
    int month = 0;
    List<String> numbers = new ArrayList<>();
    for (String token : TOKEN.matcher(text).results().map(part -> part.group()).toList()) {
      if (Character.isDigit(token.charAt(0))) {
        numbers.add(token);
      } else if (MonthNames.MONTHS.containsKey(MonthNames.plain(token))) {
        month = requireNonNull(MonthNames.MONTHS.get(MonthNames.plain(token)));
      } else if (!FILLERS.contains(MonthNames.plain(token))
          && !MonthNames.DAYS.contains(MonthNames.plain(token))) {
        return null;
      }
    }
    if (month == 0 || numbers.size() != 2) {
      return null;
    }
    String year = numbers.get(numbers.get(0).length() == 4 ? 0 : 1);
    String day = numbers.get(numbers.get(0).length() == 4 ? 1 : 0);
    return day.length() > 2 || (year.length() != 2 && year.length() != 4)
        ? null
        : new TimeText(
            new int[] {Integer.parseInt(year), month, Integer.parseInt(day)},
            true,
            ' ',
            clock,
            zone);
  }

  TimeText at(TimeText timeOfDay) {
    return new TimeText(
        numbers, ordered, style, timeOfDay.clock, timeOfDay.zone.isEmpty() ? zone : timeOfDay.zone);
  }

  /** Throws {@link DateTimeException} if there is no such time. 24:00 is the next midnight. */
  LocalDateTime local(ReadOptions.DateOrder order) {
    if (clock > DAY) {
      throw new DateTimeException("no time of day");
    }
    LocalDate date =
        switch (ordered ? ReadOptions.DateOrder.YEAR_FIRST : order) {
          case YEAR_FIRST -> LocalDate.of(fullYear(numbers[0]), numbers[1], numbers[2]);
          case DAY_FIRST -> LocalDate.of(fullYear(numbers[2]), numbers[1], numbers[0]);
          case MONTH_FIRST -> LocalDate.of(fullYear(numbers[2]), numbers[0], numbers[1]);
        };
    return date.atTime(LocalTime.MIDNIGHT).plusNanos(1_000_000 * Math.max(0, clock));
  }

  private static int fullYear(int year) {
    return year >= 100 ? year : year + (year < 70 ? 2000 : 1900);
  }
}
