package io.m2ad.core.series;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Sums up one interval's readings: each signal's median or, for text, its most frequent value. */
public final class Medians {
  private final Map<String, Samples> numbers = new LinkedHashMap<>();
  private final Map<String, SortedMap<String, Integer>> texts = new LinkedHashMap<>();

  public void add(Row reading) {
    reading.numbers().forEach(this::add);
    reading.texts().forEach((signal, value) -> count(signal, value, 1));
  }

  /** The interval's row. A signal that gave both numbers and text counts by its numbers. */
  public Row toRow(Instant start) {
    Map<String, Double> medians = new LinkedHashMap<>();
    numbers.forEach((signal, samples) -> medians.put(signal, samples.median()));
    Map<String, String> modes = new LinkedHashMap<>();
    texts.forEach(
        (signal, counts) -> {
          if (!medians.containsKey(signal)) {
            modes.put(
                signal, Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey());
          }
        });
    return new Row(start, medians, modes);
  }

  public void write(BinaryWriter out) {
    out.putInt(numbers.size());
    numbers.forEach(
        (signal, samples) ->
            out.putString(signal).putDoubles(Arrays.copyOf(samples.values, samples.size)));
    out.putInt(texts.size());
    texts.forEach(
        (signal, counts) ->
            out.putString(signal)
                .putList(
                    counts.entrySet(),
                    (count, o) -> o.putString(count.getKey()).putInt(count.getValue())));
  }

  public static Medians read(BinaryReader in) {
    Medians medians = new Medians();
    for (int left = in.getInt(); left > 0; left--) {
      String signal = in.getString();
      Arrays.stream(in.getDoubles()).forEach(value -> medians.add(signal, value));
    }
    for (int left = in.getInt(); left > 0; left--) {
      String signal = in.getString();
      for (int words = in.getInt(); words > 0; words--) {
        medians.count(signal, in.getString(), in.getInt());
      }
    }
    return medians;
  }

  private void add(String signal, double value) {
    numbers.computeIfAbsent(signal, s -> new Samples()).add(value);
  }

  private void count(String signal, String word, int times) {
    texts.computeIfAbsent(signal, s -> new TreeMap<>()).merge(word, times, Integer::sum);
  }

  private static final class Samples {
    private double[] values = new double[1];
    private int size;

    void add(double value) {
      if (size == values.length) {
        values = Arrays.copyOf(values, 2 * size);
      }
      values[size++] = value;
    }

    double median() {
      Arrays.sort(values, 0, size);
      // Halved apart, since the sum of two large numbers can overflow.
      return size % 2 == 1 ? values[size / 2] : values[size / 2 - 1] / 2 + values[size / 2] / 2;
    }
  }
}
