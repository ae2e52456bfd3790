package io.m2ad.edge;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every open interval, and which ones each signal has closed. It keeps count of its memory. */
final class OpenRows {
  private static final int MOST_EXACT = 4096;

  /** What the exact medians of all signals together may take in one interval. */
  private static final long EXACT_BYTES = 32 << 20;

  final List<Signal> signals = new ArrayList<>();

  private final Map<String, Map<String, Signal>> byName = new HashMap<>();
  private final Map<String, NavigableMap<Long, OpenRow>> rows = new TreeMap<>();
  private int exact = MOST_EXACT;
  private long bytes;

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
    return of(asset).computeIfAbsent(start, any -> new OpenRow(asset, start, length));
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
    of(row.asset).remove(row.start);
    row.tallies.forEach(
        (signal, tally) -> {
          signal.mark(row.start, row.end(), true);
          bytes -= tally.bytes();
        });
  }

  void reopen(String asset, long from, long to) {
    byName.getOrDefault(asset, Map.of()).values().forEach(signal -> signal.mark(from, to, false));
  }

  /** The share of its memory that is in use. Two intervals of every signal always fit. */
  double fullness() {
    return (double) bytes
        / Math.max(EXACT_BYTES, 2L * signals.size() * (exact + MedianSketch.BLOCK) * Double.BYTES);
  }
}
