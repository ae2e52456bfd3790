package io.m2ad.edge.input.historian;

import static io.m2ad.core.BadInputException.quote;

import io.m2ad.core.BadInputException;
import io.m2ad.core.table.Cells;
import io.m2ad.core.table.ReadOptions;
import io.m2ad.edge.input.Reading;
import io.m2ad.edge.input.Target;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns the rows that a source gives for one span into readings. It counts wholly or not at all.
 */
public final class Answer {
  static final int MOST_READINGS = 50_000;

  private static final int MOST_NAMED = 20;
  private static final Pattern COMMA_NUMBER = Pattern.compile("[+-]?\\d+,\\d+([eE][+-]?\\d+)?");

  final List<Reading> readings = new ArrayList<>();
  final Set<String> faults = new LinkedHashSet<>();

  /** Some of the tags or columns that no signal takes, and of the qualities that are not good. */
  final Set<String> unlisted = new LinkedHashSet<>();

  final Set<String> badCodes = new LinkedHashSet<>();

  /** The time of its newest row, whether or not a signal takes that. */
  long newest = Place.NONE;

  private final HistorianSettings settings;
  private final Columns columns;
  private final Targets targets;
  private final Times times;
  private final Span span;
  private final Span asked;
  private boolean anyUsable;
  private boolean lacking;
  private double fullness;

  Answer(HistorianSettings settings, Targets targets, Span span) {
    this.settings = settings;
    this.columns = settings.columns;
    this.targets = targets;
    this.times = new Times(settings.format, settings.options);
    this.span = span;
    this.asked = times.covering(span);
  }

  public Span asked() {
    return asked;
  }

  public Times times() {
    return times;
  }

  /**
   * Checks the columns, whether or not rows follow.
   *
   * @param only whether all rows have these, so that each listed column must be among them
   */
  public void header(List<String> names, boolean only) throws IOException {
    Row header = new Row();
    for (String name : names) {
      if (header.has(name) && !name.isEmpty()) {
        throw new IOException("the answer has two columns named " + quote(name));
      }
      header.put(name, null);
    }
    String lack = columns.lackOf(header);
    if (lack != null) {
      throw new IOException(lack);
    }
    if (only && !columns.isLong(header)) {
      List<String> keys = names.stream().map(Cells::key).toList();
      for (String column : settings.signals.listed().keySet()) {
        if (!keys.contains(column)) {
          throw new IOException("signals: " + Columns.noSuch(column, header));
        }
      }
    }
  }

  public void add(Row row) throws IOException {
    String lack = columns.lackOf(row);
    if (lack != null) {
      lacking = true;
      fault(lack);
      return;
    }
    long time;
    try {
      time = times.millisOf(row.get(columns.time()));
    } catch (BadInputException e) {
      fault("the column %s: %s".formatted(quote(columns.time()), e.getMessage()));
      return;
    }
    if (settings.takesSpan
        && (time < asked.from() - Span.SECOND || time > asked.to() + Span.SECOND)) {
      // Rows that are shifted against their spans would be left out of every one of them.
      throw new IOException(
          ("a row has the time %s, outside the span that was asked for; the query must limit the"
                  + " column %s at both ends, and \"zone\" and \"timeFormat\" must fit it")
              .formatted(Instant.ofEpochMilli(time), quote(columns.time())));
    }
    if (!span.has(time)) {
      anyUsable = true;
      return;
    }
    newest = Math.max(newest, time);
    if (columns.isLong(row)) {
      take(row, time, row.text(columns.tag()), row.get(columns.value()));
    } else {
      anyUsable |= columns.machine() == null;
      for (String column : row.ownColumns()) {
        if (columns.isSignal(column) && row.get(column) != null) {
          take(row, time, column, row.get(column));
        }
      }
    }
    if (readings.size() > MOST_READINGS) {
      throw new TooMuchException("the answer has over %d readings".formatted(MOST_READINGS));
    }
  }

  private void take(Row row, long time, String name, @Nullable Object cell) {
    String machine = columns.machine();
    Target target;
    try {
      target = targets.of(machine == null ? "" : row.text(machine), name).orElse(null);
    } catch (BadInputException | IllegalArgumentException e) {
      fault(String.valueOf(e.getMessage()));
      return;
    }
    anyUsable = true;
    if (target == null) {
      name(unlisted, name);
      return;
    }
    String quality = row.text(columns.quality());
    boolean good = columns.isGood(quality);
    if (!good) {
      name(badCodes, quality);
    }
    readings.add(Reading.of(target, Reading.Kind.SAMPLE, time, good ? valueOf(cell) : null));
  }

  private @Nullable Object valueOf(@Nullable Object cell) {
    if (!(cell instanceof String text)) {
      return cell;
    }
    String bare = text.strip();
    if (settings.options.missing().contains(bare.toLowerCase(Locale.ROOT))) {
      return null;
    }
    return settings.options.decimal() == ReadOptions.Decimal.COMMA
            && COMMA_NUMBER.matcher(bare).matches()
        ? bare.replace(',', '.')
        : bare;
  }

  /** A row is left out. */
  private void fault(String cause) {
    name(faults, cause);
  }

  private static void name(Set<String> names, String name) {
    if (names.size() < MOST_NAMED) {
      names.add(name);
    }
  }

  /** The source has used this share of a limit of its own. */
  public void used(double share) {
    fullness = Math.max(fullness, share);
  }

  /** The share that it has used of the nearest limit. */
  double fullness() {
    return Math.max(fullness, (double) readings.size() / MOST_READINGS);
  }

  /**
   * Puts the readings in order.
   *
   * @param proven whether the settings have given readings, so that a fault is the row's own
   */
  void finish(boolean proven) throws IOException {
    if (!anyUsable && !faults.isEmpty() && (lacking || !proven)) {
      throw new IOException("no row can be used: " + faults.iterator().next());
    }
    readings.sort(Comparator.comparingLong(Reading::time));
  }
}
