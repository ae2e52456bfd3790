package io.m2ad.core.table;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Times in milliseconds, each with a value. */
final class Track {
  /** Null while they are evenly spaced, as most are, which halves the memory. */
  private long @Nullable [] times;

  private long origin;
  private long spacing;
  private double[] values = new double[0];
  private int size;
  private boolean rising = true;

  /** Hears of a value whose time has one already. */
  interface Repeats {
    void at(long time, boolean sameValue);
  }

  void add(long time, double value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, size + size / 2 + 16);
      times = times == null ? null : Arrays.copyOf(times, values.length);
    }
    rising &= size == 0 || time(size - 1) < time;
    if (times == null && size == 0) {
      origin = time;
    } else if (times == null && size == 1) {
      spacing = time - origin;
    } else if (times != null || time != time(size)) {
      listedTimes()[size] = time;
    }
    values[size++] = value;
  }

  private long[] listedTimes() {
    if (times == null) {
      long[] listed = new long[values.length];
      Arrays.setAll(listed, this::time);
      times = listed;
    }
    return times;
  }

  int size() {
    return size;
  }

  long time(int index) {
    return times == null ? origin + index * spacing : times[index];
  }

  double value(int index) {
    return values[index];
  }

  void clear() {
    size = 0;
  }

  void change(DoubleUnaryOperator change) {
    IntStream.range(0, size).forEach(i -> values[i] = change.applyAsDouble(values[i]));
  }

  /** Drops what lies before the first time, or from the end on. */
  void keep(long first, long end) {
    if (size == 0 || (rising && time(0) >= first && time(size - 1) < end)) {
      return;
    }
    long[] times = listedTimes();
    int kept = 0;
    for (int i = 0; i < size; i++) {
      if (times[i] >= first && times[i] < end) {
        times[kept] = times[i];
        values[kept++] = values[i];
      }
    }
    size = kept;
  }

  /** By time and then value, without exact copies. */
  void sort(Repeats repeats) {
    if (rising) {
      return;
    }
    long[] times = listedTimes();
    long[] sorted = Arrays.copyOf(times, size);
    Arrays.sort(sorted);
    // Each value goes to the next free place of its time.
    double[] placed = new double[size];
    int[] taken = new int[size];
    for (int i = 0; i < size; i++) {
      int first = firstOf(sorted, times[i]);
      placed[first + taken[first]++] = values[i];
    }
    int kept = 0;
    for (int first = 0; first < size; first += taken[first]) {
      Arrays.sort(placed, first, first + taken[first]);
      for (int i = first; i < first + taken[first]; i++) {
        boolean same = i > first && placed[i] == placed[i - 1];
        if (i > first) {
          repeats.at(sorted[i], same);
        }
        if (!same) {
          times[kept] = sorted[i];
          values[kept++] = placed[i];
        }
      }
    }
    size = kept;
    rising = true;
  }

  /** The usual distance between its times; 0 if it has fewer than two. */
  long medianStep() {
    if (times == null) {
      return size < 2 ? 0 : Math.max(0, spacing);
    }
    long[] steps = new long[size];
    int count = 0;
    for (int i = 1; i < size; i++) {
      if (times[i] > times[i - 1]) {
        steps[count++] = times[i] - times[i - 1];
      }
    }
    Arrays.sort(steps, 0, count);
    return count == 0 ? 0 : steps[(count - 1) / 2];
  }

  private static int firstOf(long[] sorted, long time) {
    int low = 0;
    int high = sorted.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] < time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
