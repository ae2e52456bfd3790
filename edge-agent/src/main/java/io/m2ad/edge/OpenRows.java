package io.m2ad.edge;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.table.RowGrid;
import io.m2ad.protocol.ReadAs;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every open interval, and which ones each signal has closed. It keeps count of its memory. */
final class OpenRows {
  private static final int MOST_EXACT = 4096;

  /** What the exact medians of all signals together may take in one interval. */
  private static final long EXACT_BYTES = 32 << 20;

  final List<Signal> signals = new ArrayList<>();
  private final Map<String, RowGrid> grids = new HashMap<>();
  private Function<String, RowGrid> gridByAsset;

  private final Map<String, Map<String, Signal>> byName = new HashMap<>();
  private final Map<String, NavigableMap<Long, OpenRow>> rows = new TreeMap<>();
  private int exact = MOST_EXACT;
  private long bytes;

  /** By asset, the signals that have a timeline. */
  private final Map<String, Set<Signal>> timed = new HashMap<>();

  private int timedCount;

  OpenRows(Function<String, RowGrid> gridByAsset) {
    this.gridByAsset = gridByAsset;
  }

  RowGrid gridOf(String asset) {
    return grids.computeIfAbsent(asset, gridByAsset);
  }

  /** For the rows that are opened from now on. */
  void useGrids(Function<String, RowGrid> others) {
    gridByAsset = others;
    grids.clear();
  }

  Optional<Signal> find(String asset, String name) {
    return Optional.ofNullable(byName.getOrDefault(asset, Map.of()).get(name));
  }

  Signal signal(String asset, String name) {
    return find(asset, name)
        .orElseGet(
            () -> {
              Signal signal = new Signal(signals.size(), asset, name);
              signals.add(signal);
              byName.computeIfAbsent(asset, any -> new HashMap<>()).put(name, signal);
              exact =
                  (int)
                      Math.max(
                          MedianSketch.BLOCK,
                          Math.min(
                              MOST_EXACT,
                              Long.highestOneBit(EXACT_BYTES / Double.BYTES / signals.size())));
              return signal;
            });
  }

  Set<Signal> timedOf(String asset) {
    return timed.getOrDefault(asset, Set.of());
  }

  /**
   * Says whether the signal was read in another way before. Its open intervals then begin anew, so
   * that no row mixes the two.
   */
  boolean readAs(Signal signal, ReadAs way) {
    boolean isTimed = way.hold() || way.angle() || way.counter();
    boolean changed =
        signal.readAs == null
            ? isTimed || !way.conversion().isEmpty()
            : !signal.readAs.matches(way);
    signal.readAs = way;
    if (!changed) {
      return false;
    }
    boolean hadReadings = false;
    for (OpenRow row : of(signal.asset).values()) {
      Tally tally = row.tallies.remove(signal);
      bytes -= tally == null ? 0 : tally.bytes();
      hadReadings |= row.timed.remove(signal) || tally != null;
    }
    Set<Signal> ofAsset = timed.computeIfAbsent(signal.asset, any -> new LinkedHashSet<>());
    if (signal.timeline != null) {
      bytes -= signal.timeline.bytes();
      ofAsset.remove(signal);
      timedCount--;
    }
    signal.timeline = isTimed ? new Timeline(way) : null;
    signal.numeric = false;
    if (isTimed) {
      ofAsset.add(signal);
      timedCount++;
    }
    return hadReadings;
  }

  void change(Signal signal, Consumer<Timeline> change) {
    Timeline timeline = requireNonNull(signal.timeline);
    bytes -= timeline.bytes();
    change.accept(timeline);
    bytes += timeline.bytes();
  }

  /** Gives the row a value of the signal, though it may have no reading of its own. */
  void join(OpenRow row, Signal signal) {
    row.timed.add(signal);
    change(signal, timeline -> timeline.join(row));
  }

  void add(OpenRow row, Signal signal, Point point, boolean supersedes) {
    row.timed.add(signal);
    change(signal, timeline -> timeline.add(row, point, supersedes, mostPoints()));
    signal.numeric = point.isEnd() ? signal.numeric : point.word() == null;
  }

  private int mostPoints() {
    return (int)
        Math.max(
            MedianSketch.BLOCK,
            Math.min(MOST_EXACT, EXACT_BYTES / Points.BYTES_EACH / Math.max(1, timedCount)));
  }

  Set<String> assets() {
    return rows.keySet();
  }

  /** By their starts. */
  NavigableMap<Long, OpenRow> of(String asset) {
    return rows.computeIfAbsent(asset, any -> new TreeMap<>());
  }

  Stream<OpenRow> all() {
    return rows.values().stream().flatMap(each -> each.values().stream());
  }

  OpenRow open(String asset, long start, long length) {
    return of(asset)
        .computeIfAbsent(
            start,
            any ->
                new OpenRow(
                    asset,
                    start,
                    length == gridOf(asset).length()
                        ? gridOf(asset)
                        : new RowGrid(length, ZoneOffset.UTC)));
  }

  /** A number, or else a word. */
  void add(OpenRow row, Signal signal, double number, @Nullable String word) {
    Tally tally = row.tallies.get(signal);
    if (tally == null) {
      tally = new Tally();
      put(row, signal, tally);
    }
    bytes -= tally.bytes();
    if (word == null) {
      tally.add(number, exact);
    } else {
      tally.add(word);
    }
    signal.numeric = word == null;
    bytes += tally.bytes();
  }

  void put(OpenRow row, Signal signal, Tally tally) {
    row.tallies.put(signal, tally);
    bytes += tally.bytes();
  }

  void close(OpenRow row) {
    row.tallies.keySet().forEach(signal -> signal.mark(row.start, row.next(), true));
    for (Signal signal : row.timed) {
      signal.mark(row.start, row.next(), true);
      change(signal, timeline -> timeline.close(row, signal.isClosedAt(row.next())));
    }
    drop(row);
  }

  /** Its interval stays free for other readings. */
  void drop(OpenRow row) {
    of(row.asset).remove(row.start);
    row.tallies.values().forEach(tally -> bytes -= tally.bytes());
    row.timed.forEach(signal -> change(signal, timeline -> timeline.drop(row)));
  }

  void reopen(String asset, long from, long to) {
    byName.getOrDefault(asset, Map.of()).values().forEach(signal -> signal.mark(from, to, false));
  }

  /** The share of its memory that is in use. Two intervals of every signal always fit. */
  double fullness() {
    return (double) bytes
        / Math.max(
            EXACT_BYTES,
            2L * signals.size() * (exact + MedianSketch.BLOCK) * Double.BYTES
                + 2L * timedCount * mostPoints() * Points.BYTES_EACH);
  }
}
