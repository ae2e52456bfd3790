package io.m2ad.edge;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.series.Medians;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The median of a stream in bounded memory, and always the same for the same stream. Beyond the
 * exact limit, values are kept in sorted blocks: two blocks of one level make one of the next, by
 * keeping every second value. Each level moves the median's rank by at most one part in {@code 2 *
 * BLOCK}.
 */
final class MedianSketch {
  static final int BLOCK = 256;

  private static final double[] NONE = new double[0];

  private double[] buffer = new double[2];
  private int size;

  /** A block at index {@code i} stands for {@code 2^i} times its values. */
  private final List<double[]> levels = new ArrayList<>(0);

  private int blocks;

  /** A bit per level, so that its roundings alternate and cancel. */
  private long parities;

  /** {@code exact} is a power of two, and at least {@link #BLOCK}. */
  void add(double value, int exact) {
    if (size == buffer.length && levels.isEmpty() && size < exact) {
      buffer = Arrays.copyOf(buffer, 2 * size);
    } else if (size == buffer.length) {
      Arrays.sort(buffer);
      for (int from = 0; from < size; from += BLOCK) {
        carry(Arrays.copyOfRange(buffer, from, from + BLOCK));
      }
      buffer = size == BLOCK ? buffer : new double[BLOCK];
      size = 0;
    }
    buffer[size++] = value;
  }

  private void carry(double[] sorted) {
    double[] block = sorted;
    int level = 0;
    for (; level < levels.size() && levels.get(level).length > 0; level++) {
      parities ^= 1L << level;
      block = halved(levels.set(level, NONE), block, (int) (parities >> level) & 1);
      blocks--;
    }
    if (level == levels.size()) {
      levels.add(NONE);
    }
    levels.set(level, block);
    blocks++;
  }

  private static double[] halved(double[] left, double[] right, int parity) {
    double[] kept = new double[BLOCK];
    for (int i = 0, l = 0, r = 0; i < 2 * BLOCK; i++) {
      double next = r == BLOCK || (l < BLOCK && left[l] <= right[r]) ? left[l++] : right[r++];
      if ((i & 1) == parity) {
        kept[i / 2] = next;
      }
    }
    return kept;
  }

  /** There is at least one value. */
  double median() {
    double[] loose = Arrays.copyOf(buffer, size);
    if (levels.isEmpty()) {
      return Medians.of(loose);
    }
    double[] all =
        DoubleStream.concat(Arrays.stream(loose), levels.stream().flatMapToDouble(Arrays::stream))
            .sorted()
            .toArray();
    long total = weightUpTo(Double.POSITIVE_INFINITY);
    int low = 0;
    for (int high = all.length - 1; low < high; ) {
      int middle = (low + high) >>> 1;
      if (2 * weightUpTo(all[middle]) >= total) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return all[low];
  }

  private long weightUpTo(double limit) {
    long weight = countUpTo(buffer, size, limit);
    for (int level = 0; level < levels.size(); level++) {
      weight += countUpTo(levels.get(level), levels.get(level).length, limit) << level;
    }
    return weight;
  }

  private static long countUpTo(double[] values, int length, double limit) {
    long count = 0;
    for (int i = 0; i < length; i++) {
      count += values[i] <= limit ? 1 : 0;
    }
    return count;
  }

  int bytes() {
    return Double.BYTES * (buffer.length + blocks * BLOCK);
  }

  void write(BinaryWriter out) {
    out.putInt(buffer.length)
        .putDoubles(Arrays.copyOf(buffer, size))
        .putLong(parities)
        .putList(levels, (block, o) -> o.putDoubles(block));
  }

  void restore(BinaryReader in) {
    int room = in.getInt();
    double[] loose = in.getDoubles();
    buffer = Arrays.copyOf(loose, room);
    size = loose.length;
    parities = in.getLong();
    levels.addAll(in.getList(BinaryReader::getDoubles));
    blocks = (int) levels.stream().filter(block -> block.length > 0).count();
  }
}
