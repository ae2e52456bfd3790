package io.m2ad.edge.input.historian;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.m2ad.core.io.Sha256;
import io.m2ad.core.table.Cells;
import io.m2ad.edge.input.Reading;
import io.m2ad.edge.input.Target;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The readings that have been handed over from times that are read again. Each is one long, in a
 * sorted array for its minute: its millisecond, a hash of its signal, and one of its value. Only
 * the minutes that change are written to disk again.
 */
final class Seen {
  /** 8 MB. */
  static final int MOST = 1_000_000;

  private static final String PART = "seen ";
  private static final long MINUTE = 60_000;
  private static final int SIGNAL_BITS = 35;
  private static final int VALUE_BITS = 12;

  private final NavigableMap<Long, byte[]> minutes = new TreeMap<>();
  private final IdentityHashMap<Target, Long> hashes = new IdentityHashMap<>();

  Seen(Map<String, byte[]> saved) {
    saved.forEach(
        (part, keys) -> {
          if (part.startsWith(PART)) {
            minutes.put(Long.valueOf(part.substring(PART.length())), keys);
          }
        });
  }

  void saveTo(Map<String, byte[]> parts) {
    minutes.forEach((minute, keys) -> parts.put(PART + minute, keys));
  }

  /**
   * Those of an answer's readings that are new, in the same order of time. A signal may have
   * several values for one time, if its clock is coarse. It gives as many as it has more than
   * before, so a value that was corrected does not count again.
   */
  List<Reading> newAmong(List<Reading> inOrder) {
    List<Reading> fresh = new ArrayList<>();
    Map<Long, List<Reading>> bySignal = new LinkedHashMap<>();
    for (int i = 0; i < inOrder.size(); i++) {
      Reading reading = inOrder.get(i);
      List<Reading> values =
          bySignal.computeIfAbsent(keyOf(reading) >> VALUE_BITS, any -> new ArrayList<>());
      if (!values.contains(reading)) {
        values.add(reading);
      }
      if (i + 1 == inOrder.size() || inOrder.get(i + 1).time() != reading.time()) {
        bySignal.forEach((signal, all) -> addNew(signal, all, fresh));
        bySignal.clear();
      }
    }
    return fresh;
  }

  private void addNew(long signal, List<Reading> values, List<Reading> fresh) {
    LongBuffer keys = keysOf(minuteOf(values.get(0).time()));
    int known =
        countBelow(keys, (signal + 1) << VALUE_BITS) - countBelow(keys, signal << VALUE_BITS);
    if (known == 0) {
      fresh.addAll(values);
    } else if (known < values.size()) {
      values.stream()
          .sorted(
              Comparator.comparingInt(
                  value -> countBelow(keys, keyOf(value) + 1) - countBelow(keys, keyOf(value))))
          .limit(values.size() - known)
          .forEach(fresh::add);
    }
  }

  /**
   * Remembers readings, and forgets those from before a time.
   *
   * @return the time from which it knows them all, which is later if there were too many
   */
  long remember(List<Reading> readings, long from) {
    readings.stream()
        .filter(reading -> reading.time() >= from)
        .collect(Collectors.groupingBy(reading -> minuteOf(reading.time())))
        .forEach(this::add);
    minutes.headMap(minuteOf(from)).clear();
    long known = from;
    long bytes = minutes.values().stream().mapToLong(keys -> keys.length).sum();
    while (bytes > (long) MOST * Long.BYTES && minutes.size() > 1) {
      bytes -= minutes.pollFirstEntry().getValue().length;
      known = minutes.firstKey();
    }
    return known;
  }

  private void add(long minute, List<Reading> readings) {
    LongBuffer old = keysOf(minute);
    long[] keys =
        LongStream.concat(
                IntStream.range(0, old.limit()).mapToLong(old::get),
                readings.stream().mapToLong(this::keyOf))
            .sorted()
            .toArray();
    ByteBuffer bytes = ByteBuffer.allocate(keys.length * Long.BYTES);
    bytes.asLongBuffer().put(keys);
    minutes.put(minute, bytes.array());
  }

  private LongBuffer keysOf(long minute) {
    return ByteBuffer.wrap(minutes.getOrDefault(minute, new byte[0])).asLongBuffer();
  }

  private static int countBelow(LongBuffer keys, long key) {
    int low = 0;
    for (int high = keys.limit(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (keys.get(middle) < key) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** A bad reading counts as another signal's, so that a good one may still take its place. */
  private long keyOf(Reading reading) {
    String word = reading.word();
    long signal = hashes.computeIfAbsent(reading.target(), Seen::hashOf) ^ (isBad(reading) ? 1 : 0);
    long value = word == null ? Double.hashCode(reading.number()) : word.hashCode();
    return (Math.floorMod(reading.time(), MINUTE) << (SIGNAL_BITS + VALUE_BITS))
        | (signal << VALUE_BITS)
        | ((value * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - VALUE_BITS));
  }

  static boolean isBad(Reading reading) {
    return reading.word() == null && Double.isNaN(reading.number());
  }

  private static long hashOf(Target target) {
    byte[] name = (target.asset() + "/" + Cells.key(target.signal())).getBytes(UTF_8);
    return ByteBuffer.wrap(Sha256.of(name)).getLong() >>> (Long.SIZE - SIGNAL_BITS);
  }

  private static long minuteOf(long time) {
    return Math.floorDiv(time, MINUTE) * MINUTE;
  }
}
