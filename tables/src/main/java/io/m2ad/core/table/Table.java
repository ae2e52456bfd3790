package io.m2ad.core.table;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.core.BadInputException;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.series.SignalColumn;
import io.m2ad.core.series.SignalColumns;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A file as read: each signal's readings in order of time, and what was left out. */
public final class Table {
  private final Map<String, Column> columns;

  /** The times of its lines, so that one with no value is still a row. */
  private final Track lines;

  private final Origin origin;

  /** How it was read. */
  record Origin(
      ReadOptions options,
      Limits limits,
      List<Notes.Note> notes,
      ObjectNode settled,
      @Nullable Machines machines) {}

  Table(Map<String, Column> columns, Track lines, Origin origin) {
    this.columns = columns;
    this.lines = lines;
    this.origin = origin;
  }

  /** Its signals in the file's order, ignored and empty ones too. */
  public List<String> columns() {
    return List.copyOf(columns.keySet());
  }

  public List<Notes.Note> notes() {
    return origin.notes;
  }

  /**
   * Without the advice on held values, angles and counters, for a reader that does those itself.
   */
  public List<Notes.Note> notesWithoutHints() {
    Notes hints = new Notes();
    SignalHints.note(columns, lines.size(), origin.options, hints);
    List<String> kinds = hints.all().stream().map(Notes.Note::what).toList();
    return notes().stream().filter(note -> !kinds.contains(note.what())).toList();
  }

  /** The unit of each signal that has one in the file, after any conversion. */
  public Map<String, String> units() {
    Map<String, String> units = new LinkedHashMap<>();
    columns.forEach(
        (name, column) ->
            Optional.ofNullable(column.unit()).ifPresent(unit -> units.put(name, unit)));
    return units;
  }

  /** The signals of which some values were converted from another unit. */
  public List<String> converted() {
    return columns.keySet().stream()
        .filter(name -> requireNonNull(columns.get(name)).isConverted())
        .toList();
  }

  /**
   * What its content has shown, as the settings with which a later file is read the same way:
   * {@code dateOrder}, {@code decimal} and {@code unit}.
   */
  public ObjectNode settled() {
    ObjectNode settled = origin.settled.deepCopy();
    units().forEach((signal, unit) -> settled.withArray("unit").add(signal + "=" + unit));
    return settled;
  }

  /** The machines whose names start its signals' names, if it is a long table of several. */
  public Optional<Machines> machines() {
    return Optional.ofNullable(origin.machines);
  }

  /** The machine that a column names in each of its lines, if it has one. */
  public Optional<String> onlyMachine() {
    return columns.entrySet().stream()
        .filter(entry -> Machines.isSure(entry.getKey()))
        .flatMap(entry -> entry.getValue().labels(1).stream())
        .findFirst();
  }

  /** By their times, the signals that say that they have no reading, which ends a held value. */
  public Map<Instant, List<String>> gaps() {
    Map<Instant, List<String>> gaps = new HashMap<>();
    columns.forEach(
        (name, column) -> {
          for (int i = 0; i < column.gaps().size(); i++) {
            gaps.computeIfAbsent(
                    Instant.ofEpochMilli(column.gaps().time(i)), any -> new ArrayList<>())
                .add(name);
          }
        });
    return gaps;
  }

  /** How many different times it has. */
  public int times() {
    return lines.size();
  }

  public Instant lastTime() {
    return Instant.ofEpochMilli(lines.time(lines.size() - 1));
  }

  /**
   * The table with each signal that differs from one of the names in letter case or spaces alone
   * under that name.
   */
  public Table spelledAs(Collection<String> names) {
    Map<String, List<String>> given =
        names.stream().distinct().collect(Collectors.groupingBy(Cells::key));
    Map<String, Long> own =
        columns.keySet().stream().collect(Collectors.groupingBy(Cells::key, Collectors.counting()));
    Map<String, Column> renamed = new LinkedHashMap<>();
    columns.forEach(
        (name, column) -> {
          List<String> alike = given.getOrDefault(Cells.key(name), List.of());
          renamed.put(
              alike.size() == 1 && own.getOrDefault(Cells.key(name), 0L) == 1 ? alike.get(0) : name,
              column);
        });
    return new Table(renamed, lines, origin);
  }

  /**
   * The usual distance between a signal's readings, to the second. In a long table, each has its
   * own times. Empty if there are not two, or if all signals are held, whose changes come at any
   * time.
   */
  public Optional<Interval> spacing() {
    SignalReading reading = origin.options.signals();
    if (reading.localDay()) {
      return Optional.of(new Interval(Duration.ofDays(1)));
    }
    long[] steps =
        columns.entrySet().stream()
            .filter(entry -> !reading.holds(entry.getKey()))
            .mapToLong(entry -> entry.getValue().numbers().medianStep())
            .filter(step -> step > 0)
            .sorted()
            .toArray();
    long step =
        steps.length > 0 ? steps[(steps.length - 1) / 2] : held() > 0 ? 0 : lines.medianStep();
    return step == 0
        ? Optional.empty()
        : Optional.of(new Interval(Duration.ofSeconds(usual(step / 1000.0))));
  }

  /** A logger's clock wanders a little around the length that it was set to. */
  private static long usual(double seconds) {
    return LongStream.of(
            10, 15, 30, 60, 120, 300, 600, 900, 1200, 1800, 3600, 7200, 14_400, 21_600, 43_200,
            86_400)
        .filter(length -> Math.abs(seconds - length) < 0.03 * length)
        .findFirst()
        .orElse(Math.max(1, Math.round(seconds)));
  }

  public Series series(Interval interval) {
    List<Row> rows = new ArrayList<>();
    forEachRow(interval, rows::add);
    return new Series(interval, rows);
  }

  /** The same signal by signal, in a fraction of the time and memory. */
  public SignalColumns bySignal(Interval interval) {
    ColumnSums sums = new ColumnSums(rowTimes(interval), origin.options.signals());
    SortedMap<String, SignalColumn> signals = new TreeMap<>();
    columns.forEach((name, column) -> signals.put(name, sums.of(name, column)));
    return new SignalColumns(interval, sums.times(), signals);
  }

  /** Medians per interval or, if that is null, a row for each time; oldest first. */
  public void forEachRow(@Nullable Interval interval, Consumer<Row> rows) {
    rows(interval).forEachRemaining(rows);
  }

  /** The same, made as they are asked for. */
  public Iterator<Row> rows(@Nullable Interval interval) {
    RowTimes times = rowTimes(interval);
    PriorityQueue<SignalCursor> next =
        new PriorityQueue<>(Comparator.comparingLong(SignalCursor::time));
    columns.forEach(
        (name, column) ->
            Stream.of(column.numbers(), column.words())
                .filter(track -> track.size() > 0)
                .forEach(
                    track ->
                        next.add(new SignalCursor(name, column, track, origin.options.signals()))));
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return times.hasNext();
      }

      @Override
      public Row next() {
        long time = times.nextLong();
        long end = times.endOf(time);
        Row row = new Row(Instant.ofEpochMilli(time), new LinkedHashMap<>(), new LinkedHashMap<>());
        List<SignalCursor> goOn = new ArrayList<>();
        while (!next.isEmpty() && next.element().time() < end) {
          SignalCursor cursor = next.remove();
          if (cursor.sumUp(times.startOf(time), end, row)) {
            goOn.add(cursor);
          }
        }
        next.addAll(goOn);
        return row;
      }
    };
  }

  private RowTimes rowTimes(@Nullable Interval interval) {
    RowGrid grid = RowGrid.of(interval, origin.options);
    // A held value is in each row, also in those for which the file has no line.
    boolean everyRow = interval != null && held() > 0;
    long first = grid.rowOf(lines.time(0));
    long last = grid.rowOf(lines.time(lines.size() - 1));
    if (held() * (everyRow ? (last - first) / grid.length() : lines.size())
        > origin.limits.values()) {
      throw new BadInputException(
          "its held signals come to over %d values, which is the limit; give a longer interval"
              .formatted(origin.limits.values()));
    }
    return new RowTimes(lines, grid, everyRow);
  }

  private long held() {
    return columns.keySet().stream().filter(origin.options.signals()::holds).count();
  }
}
