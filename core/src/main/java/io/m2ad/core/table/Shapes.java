package io.m2ad.core.table;

import io.m2ad.core.BadInputException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds a table's layout from its content, and takes its headers only as hints. */
final class Shapes {
  private static final Pattern VALUE =
      Pattern.compile(
          "(var|tag|measure|measured|raw|float|double|num|numeric|data|sensor|mess|ist)?(value|wert)y?|val|v|y|pv|valeur|valor|valore|waarde|reading|data");
  private static final Pattern TAG =
      Pattern.compile(
          "(tag|var|variable|sensor|signal|item|point|channel|metric|field|parameter|measure|node|property|attribute|datapoint)(name|id|path|index|key)?|name|key|path|alias|messstelle|kanal");
  private static final Pattern MODE =
      Pattern.compile(
          ".*(mode|state|status|shift|product|recipe|phase|batch|operator|note|comment).*");
  private static final Pattern ABOUT_A_TAG =
      Pattern.compile("(eng)?units?|uom|einheit|desc(ription)?|comment|type|datatype");
  private static final Pattern QUALITY_ENDING =
      Pattern.compile("(?i)(.+?)[ _./:(\\[-]*(quality|qual|q|status|validity|valid)[)\\]]?");
  private static final Set<String> OF_INFLUX = Set.of("result", "table", "_measurement");

  /** A column tells lines apart if it makes so many times as many of them different. */
  private static final double TELLS_APART = 1.3;

  private static final int LINES_TO_SEE_TURNS = 20;

  private final Sample sample;
  private final ReadOptions options;
  private final Notes notes;
  private final List<TimeColumns> times;

  /** The columns that are no time. */
  private final List<Integer> rest;

  private Shapes(Sample sample, ReadOptions options, Notes notes) {
    this.sample = sample;
    this.options = options;
    this.notes = notes;
    this.times = TimeColumns.in(sample, options);
    boolean influx = sample.header().names().contains("_time");
    this.rest =
        sample
            .columns()
            .filter(
                i ->
                    times.stream().noneMatch(time -> time.all().contains(i))
                        && !TimeColumns.isTime(sample, i))
            // What a data frame numbers its rows with has no name.
            .filter(
                i ->
                    !(influx
                            && OF_INFLUX.contains(sample.name(i))
                            && sample.distinct(List.of(i)) < 2)
                        && !(i == 0 && sample.name(0).isEmpty()))
            .boxed()
            .toList();
  }

  static Layout of(Sample sample, ReadOptions options, Notes notes) {
    return new Shapes(sample, options, notes).layout();
  }

  static boolean isValueName(String name) {
    return VALUE.matcher(Cells.plain(name)).matches();
  }

  private Layout layout() {
    int tag = options.wide() || times.size() > 1 ? -1 : tagColumn();
    List<Integer> tags = tag < 0 ? List.of() : withKeys(tag);
    List<Layout.Group> groups =
        tag >= 0
            ? List.of(new Layout.Group(times.get(0), taggedValues(tags)))
            : times.stream()
                .map(time -> new Layout.Group(time, wideValues(columnsOf(time))))
                .toList();
    Layout layout = new Layout(sample.header(), groups, tags, zone());
    check(layout);
    return layout;
  }

  private int tagColumn() {
    if (options.columns().tag() != null) {
      return sample.header().columnOf(options.columns().tag(), sample.file());
    }
    boolean valueNamed = rest.stream().anyMatch(i -> isValueName(sample.name(i)));
    long numeric = rest.stream().filter(i -> isNumeric(i) && !isQuality(i)).count();
    List<Integer> candidates =
        rest.stream()
            .filter(
                i ->
                    10 * sample.cells(i).size() > 9 * sample.lines().size()
                        && !isQuality(i)
                        && !isValueName(sample.name(i)))
            .filter(
                i ->
                    !ABOUT_A_TAG.matcher(Cells.plain(sample.name(i))).matches()
                        && (!isNumeric(i) || (valueNamed && isTagName(i))))
            .sorted(
                Comparator.comparing((Integer i) -> !isTagName(i))
                    .thenComparing(this::isNumeric)
                    .thenComparing(i -> sample.mostly(i, Cells::looksLikeUnit))
                    .thenComparing(i -> -sample.distinct(List.of(i))))
            .toList();
    for (int i : candidates) {
      boolean one = valueNamed || numeric == 1;
      boolean modeLike = MODE.matcher(Cells.plain(sample.name(i))).matches();
      if ((one && isTagName(i))
          || tellsApart(i, times.get(0).all())
          || (!modeLike && sharesTimes(i))
          || (!modeLike
              && ((valueNamed && numeric <= 1 && sample.distinct(List.of(i)) > 1)
                  || (one && takesTurns(i))))) {
        return i;
      }
    }
    if (numeric == 1
        && candidates.size() == 1
        && sample.distinct(candidates) > 1
        && !MODE.matcher(Cells.plain(sample.name(candidates.get(0)))).matches()) {
      notes.assume(
          "the column %s is read as a status; if it names each line's signal, give %s"
              .formatted(
                  BadInputException.quote(sample.name(candidates.get(0))),
                  options.how("tagColumn", "NAME")));
    }
    return -1;
  }

  /** With the columns that a tag needs before it to be unique, such as a machine's name. */
  private List<Integer> withKeys(int tag) {
    List<Integer> keys = new ArrayList<>();
    for (int i : rest) {
      if (i != tag
          && !isNumeric(i)
          && !isQuality(i)
          && !isValueName(sample.name(i))
          && tellsApart(
              i,
              Stream.of(times.get(0).all(), keys, List.of(tag)).flatMap(List::stream).toList())) {
        keys.add(i);
      }
    }
    keys.add(tag);
    return keys;
  }

  private List<Layout.Value> taggedValues(List<Integer> tags) {
    List<Integer> others = rest.stream().filter(i -> !tags.contains(i)).toList();
    Quality quality =
        named(options.columns().quality())
            .or(
                () ->
                    others.stream()
                        .filter(
                            i ->
                                Quality.isNamed(sample.name(i), sample, i)
                                    || Quality.isShownBy(sample, i))
                        .findFirst())
            .or(
                () ->
                    others.stream()
                        .filter(
                            i ->
                                Quality.isHinted(sample.name(i))
                                    && others.stream()
                                        .anyMatch(value -> isValueName(sample.name(value))))
                        .findFirst())
            .map(i -> Quality.of(sample, i, options, notes))
            .orElse(null);
    List<Integer> left =
        others.stream().filter(i -> quality == null || i != quality.column()).toList();
    List<Integer> values =
        named(options.columns().value())
            .or(() -> left.stream().filter(i -> isValueName(sample.name(i))).findFirst())
            .map(List::of)
            .orElseGet(() -> left.stream().filter(i -> isNumeric(i) && !isQuality(i)).toList());
    List<Integer> flags =
        values.stream()
            .filter(i -> sample.cells(i).stream().allMatch(cell -> cell.matches("[01]")))
            .toList();
    if (values.size() == 2 && flags.size() == 1 && quality == null) {
      throw new BadInputException(
          "%s: the column %s may be a quality or a signal; give %s and %s, or %s"
              .formatted(
                  sample.file(),
                  BadInputException.quote(sample.name(flags.get(0))),
                  options.how("qualityColumn", "NAME"),
                  options.how("good", "CODE"),
                  options.how("valueColumn", "NAME")));
    }
    return values.stream()
        .map(i -> new Layout.Value(i, values.size() == 1 ? "" : sample.name(i), quality))
        .toList();
  }

  private List<Integer> columnsOf(TimeColumns time) {
    int stride = times.size() == 1 ? 0 : times.get(1).date();
    return rest.stream().filter(i -> stride == 0 || i / stride == time.date() / stride).toList();
  }

  /** A quality is named after its signal, or stands beside a table's one value, or follows each. */
  private List<Layout.Value> wideValues(List<Integer> columns) {
    Map<String, Integer> byName = new HashMap<>();
    columns.forEach(i -> byName.putIfAbsent(Cells.key(sample.name(i)), i));
    Map<Integer, Integer> qualities = new HashMap<>();
    for (int i : columns) {
      Matcher name = QUALITY_ENDING.matcher(sample.name(i));
      Integer owner = name.matches() ? byName.get(Cells.key(name.group(1))) : null;
      boolean bare = Quality.isNamed(sample.name(i), sample, i);
      if (named(options.columns().quality()).equals(Optional.of(i))) {
        columns.stream().filter(value -> value != i).forEach(value -> qualities.put(value, i));
      } else if (owner != null
          && (Quality.isShownBy(sample, i) || Quality.isNamed(name.group(2), sample, i))) {
        qualities.put(owner, i);
      } else if (columns.size() == 2
          && (Quality.isShownBy(sample, i)
              || (bare && columns.stream().anyMatch(value -> isValueName(sample.name(value)))))) {
        qualities.putIfAbsent(columns.get(1 - columns.indexOf(i)), i);
      } else if (bare && Quality.isShownBy(sample, i)) {
        columns.stream()
            .filter(value -> value < i && !qualities.containsValue(value))
            .forEach(value -> qualities.putIfAbsent(value, i));
      }
    }
    return columns.stream()
        .filter(
            i ->
                !qualities.containsValue(i) && named(options.columns().value()).orElse(i).equals(i))
        .map(
            i ->
                new Layout.Value(
                    i,
                    signalOf(i),
                    qualities.containsKey(i)
                        ? Quality.of(sample, qualities.get(i), options, notes)
                        : null))
        .toList();
  }

  /** Beside {@code Pump Time}, {@code Pump ValueY} is the signal {@code Pump}. */
  private String signalOf(int column) {
    return times.size() == 1
        ? sample.name(column)
        : sample.name(column).replaceFirst("(?i)(?<=.)[ _.-]+valuey?$", "");
  }

  private @Nullable ZoneId zone() {
    TimeColumns time = times.get(0);
    String names =
        sample.name(time.date()) + " " + (time.clock() < 0 ? "" : sample.name(time.clock()));
    ZoneId zone = ZoneText.in(names);
    if (zone != null || options.zone() != null) {
      return zone;
    }
    for (Line title : sample.header().titles()) {
      String text = String.join(" ", title.cells());
      if (text.matches("(?i).*(zone|times? (are )?in).*") && (zone = ZoneText.in(text)) != null) {
        notes.assume(
            "times are read in %s, as line %d says; else give %s"
                .formatted(zone, title.number(), options.how("zone", "ZONE")));
        return zone;
      }
    }
    if (ZoneText.isHintedIn(names)) {
      notes.assume(
          "times that name no zone are read as UTC, though their header says %s; give %s"
              .formatted(
                  BadInputException.quote(names.strip()), options.how("zone", "Europe/Berlin")));
    }
    return null;
  }

  private void check(Layout layout) {
    String place = sample.header().line().place(sample.file());
    List<Layout.Value> values =
        layout.groups().stream().flatMap(group -> group.values().stream()).toList();
    if (values.stream().allMatch(value -> layout.tags().isEmpty() && value.signal().isEmpty())) {
      throw new NoTableException(
          place
              + ": the header needs a time column and at least one signal, separated by commas,"
              + " semicolons or tabs");
    }
    Set<String> seen = new HashSet<>();
    Set<Integer> used = new HashSet<>(layout.tags());
    times.forEach(time -> used.addAll(time.all()));
    for (Layout.Value value : values) {
      if (!value.signal().isEmpty() && !seen.add(value.signal())) {
        throw new BadInputException(
            place + ": the column " + BadInputException.quote(value.signal()) + " appears twice");
      }
      used.add(value.column());
      used.add(value.quality() == null ? -1 : value.quality().column());
    }
    sample
        .columns()
        .filter(i -> !used.contains(i) && !sample.cells(i).isEmpty())
        .forEach(
            i ->
                notes.count(
                    "columns left out, as they hold no readings",
                    () ->
                        sample.name(i).isEmpty()
                            ? "column " + (i + 1)
                            : BadInputException.quote(sample.name(i))));
  }

  private boolean tellsApart(int column, List<Integer> by) {
    long values = sample.distinct(List.of(column));
    return 2 * values <= sample.lines().size()
        && sample.distinct(Stream.concat(by.stream(), Stream.of(column)).toList())
            >= TELLS_APART * sample.distinct(by);
  }

  /**
   * Whether lines with one time nearly always differ in it. The sample of a sorted or shuffled
   * table has few such.
   */
  private boolean sharesTimes(int column) {
    List<Integer> time = times.get(0).all();
    List<List<Line>> repeated =
        sample.lines().stream()
            .distinct()
            .collect(Collectors.groupingBy(line -> time.stream().map(line::cell).toList()))
            .values()
            .stream()
            .filter(lines -> lines.stream().map(Line::cells).distinct().count() > 1)
            .toList();
    long differing =
        repeated.stream()
            .filter(lines -> lines.stream().map(line -> line.cell(column)).distinct().count() > 1)
            .count();
    return differing >= 3 && differing >= 0.8 * repeated.size();
  }

  /** Tags that are logged one after the other, each at its own time. A status lasts. */
  private boolean takesTurns(int column) {
    List<String> cells = sample.cells(column);
    long changes =
        IntStream.range(1, cells.size())
            .filter(i -> !cells.get(i).equals(cells.get(i - 1)))
            .count();
    return cells.size() >= LINES_TO_SEE_TURNS
        && changes > 0.93 * cells.size()
        && 3 * sample.distinct(List.of(column)) <= cells.size();
  }

  private boolean isTagName(int column) {
    return TAG.matcher(Cells.plain(sample.name(column))).matches();
  }

  private boolean isNumeric(int column) {
    List<String> cells = sample.cells(column);
    return 4 * cells.stream().filter(Cells::looksLikeNumber).count() > cells.size();
  }

  private boolean isQuality(int column) {
    return Quality.isNamed(sample.name(column), sample, column)
        || Quality.isShownBy(sample, column);
  }

  private Optional<Integer> named(@Nullable String column) {
    return Optional.ofNullable(column).map(name -> sample.header().columnOf(name, sample.file()));
  }
}
