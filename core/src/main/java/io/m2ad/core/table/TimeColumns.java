package io.m2ad.core.table;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns that hold a line's time; -1 for those that a table lacks.
 *
 * @param clock the time of day, if {@code date} has none
 */
record TimeColumns(int date, int clock, int zone) {
  private static final Set<String> NAMES =
      Set.of(
          "time",
          "timestamp",
          "datetime",
          "date",
          "tstamp",
          "ts",
          "t",
          "timestring",
          "dateandtime",
          "zeit",
          "datum",
          "zeitstempel",
          "epoch",
          "utc",
          "fecha",
          "horodatage");
  private static final Pattern IN_A_NAME = Pattern.compile(".*(time|date|stamp|zeit|epoch|unix).*");
  private static final Pattern FRACTION = Pattern.compile("timems|millitm|msecs?|millis(econds?)?");
  private static final Pattern ZONE = Pattern.compile("tz|(time)?zone|(utc|tz)?offset|zeitzone");

  /** From 0 to 2: how much a header sounds like a time. */
  static int hint(String name) {
    String plain = Cells.plain(name);
    return NAMES.contains(plain) ? 2 : IN_A_NAME.matcher(plain).matches() ? 1 : 0;
  }

  /** One for the table or, if each signal has a time column of its own, one for each. */
  static List<TimeColumns> in(Sample sample, ReadOptions options) {
    List<Integer> dated = sample.columns().filter(i -> isDated(sample, i)).boxed().toList();
    String named = options.columns().time();
    if (named == null && dated.size() > 1 && areSpacedOut(dated, sample)) {
      return dated.stream().map(i -> new TimeColumns(i, -1, -1)).toList();
    }
    int date =
        named != null
            ? sample.header().columnOf(named, sample.file())
            : sample
                .columns()
                .boxed()
                .max(Comparator.comparingDouble(i -> scoreOf(sample, i, dated.contains(i))))
                .orElseThrow();
    boolean needsClock =
        sample.cells(date).stream()
            .map(TimeColumns::parse)
            .allMatch(time -> time == null || time.clock() <= 0);
    int clock =
        sample
            .columns()
            .filter(
                i ->
                    needsClock
                        && i != date
                        && sample.mostly(
                            i,
                            cell ->
                                TimeText.ofClock(cell) != null
                                    && (cell.contains(":") || hint(sample.name(i)) == 2)))
            .boxed()
            .min(Comparator.comparingInt(i -> Math.abs(i - date)))
            .orElse(-1);
    int zone =
        sample
            .columns()
            .filter(
                i ->
                    ZONE.matcher(Cells.plain(sample.name(i))).matches()
                        && sample.mostly(
                            i, cell -> !cell.matches("[-+]?[\\d.,]+") && ZoneText.of(cell) != null))
            .findFirst()
            .orElse(-1);
    return List.of(new TimeColumns(date, clock, zone));
  }

  /** Whether a column is some time, and so no signal. */
  static boolean isTime(Sample sample, int column) {
    return isDated(sample, column)
        || FRACTION.matcher(Cells.plain(sample.name(column))).matches()
        || (hint(sample.name(column)) > 0
            && sample.mostly(column, cell -> cell.contains(":") && TimeText.ofClock(cell) != null));
  }

  static @Nullable TimeText parse(String cell) {
    TimeText number = cell.isEmpty() || cell.indexOf(':') >= 0 ? null : TimeText.ofNumber(cell);
    return number != null ? number : TimeText.of(cell);
  }

  List<Integer> all() {
    return Stream.of(date, clock, zone).filter(column -> column >= 0).toList();
  }

  /**
   * A number is a time only if its name says so: a running time of 40,000 hours is no Excel serial.
   */
  private static boolean isDated(Sample sample, int column) {
    int hint = hint(sample.name(column));
    return sample.mostly(
        column,
        cell ->
            TimeText.of(cell) != null
                || (TimeText.ofNumber(cell) != null
                    && (hint == 2 || (hint == 1 && cell.matches("\\d{9}.*")))));
  }

  private static double scoreOf(Sample sample, int column, boolean dated) {
    boolean readable = dated || sample.mostly(column, cell -> TimeText.ofNumber(cell) != null);
    double variety = (double) sample.distinct(List.of(column)) / Math.max(1, sample.lines().size());
    return (dated ? 20 : 0)
        + (readable ? 3 + 3 * variety : 0)
        + (hint(sample.name(column)) == 2 ? 8 : hint(sample.name(column)))
        + (dated && ZoneText.in(sample.name(column)) != null ? 8 : 0)
        - 1e-4 * column;
  }

  private static boolean areSpacedOut(List<Integer> dated, Sample sample) {
    int stride = dated.get(1) - dated.get(0);
    return stride > 1
        && dated.get(0) == 0
        && IntStream.range(0, dated.size()).allMatch(i -> dated.get(i) == i * stride)
        && sample.header().line().width() == dated.size() * stride
        && dated.stream()
            .allMatch(
                i ->
                    sample.name(i).isEmpty()
                        || hint(sample.name(i)) > 0
                        || sample.distinct(List.of(i)) > 1);
  }
}
