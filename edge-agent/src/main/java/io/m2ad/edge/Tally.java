package io.m2ad.edge;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.series.Medians;
import io.m2ad.edge.input.Summary;
import io.m2ad.protocol.RowsMessage;
import java.util.Map;
import java.util.TreeMap;

/** One signal's readings in one interval. */
final class Tally {
  private static final int MOST_WORDS = 64;
  private static final int BYTES_WHEN_EMPTY = 200;
  private static final int BYTES_PER_WORD = 200;

  private final MedianSketch median = new MedianSketch();
  private long count;
  private double sum;
  private double squares;
  private double least = Double.POSITIVE_INFINITY;
  private double greatest = Double.NEGATIVE_INFINITY;
  private Map<String, Long> words = Map.of();

  void add(double value, int exact) {
    median.add(value, exact);
    count++;
    sum += value;
    squares += value * value;
    widen(value);
  }

  /** For the least and the greatest alone. */
  void widen(double value) {
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
  }

  /**
   * Among too many different words, each count is lowered in turn, which the frequent ones survive.
   */
  void add(String word) {
    words = words.isEmpty() ? new TreeMap<>() : words;
    if (words.size() >= MOST_WORDS && !words.containsKey(word)) {
      words.replaceAll((any, times) -> times - 1);
      words.values().removeIf(times -> times == 0);
    }
    if (words.size() < MOST_WORDS || words.containsKey(word)) {
      words.merge(word, 1L, Long::sum);
    }
  }

  /** With both numbers and words, it counts by what it has more of. */
  void putInto(RowsMessage.Values row, Signal signal) {
    if (count < words.values().stream().mapToLong(Long::longValue).sum()) {
      row.texts().put(signal.name, Medians.commonest(words));
      return;
    }
    for (Summary summary : signal.summaries) {
      double value =
          switch (summary) {
            case MEDIAN -> median.median();
            case MEAN -> sum / count;
            case MIN -> least;
            case MAX -> greatest;
            case RMS -> Math.sqrt(squares / count);
          };
      if (Double.isFinite(value)) {
        row.numbers().put(summary.nameFor(signal.name), value);
      }
    }
  }

  int bytes() {
    return BYTES_WHEN_EMPTY + median.bytes() + BYTES_PER_WORD * words.size();
  }

  void write(BinaryWriter out) {
    median.write(out);
    out.putLong(count)
        .putDouble(sum)
        .putDouble(squares)
        .putDouble(least)
        .putDouble(greatest)
        .putList(
            words.entrySet(), (entry, o) -> o.putString(entry.getKey()).putLong(entry.getValue()));
  }

  static Tally read(BinaryReader in) {
    Tally tally = new Tally();
    tally.median.restore(in);
    tally.count = in.getLong();
    tally.sum = in.getDouble();
    tally.squares = in.getDouble();
    tally.least = in.getDouble();
    tally.greatest = in.getDouble();
    for (int left = in.getInt(); left > 0; left--) {
      tally.words = tally.words.isEmpty() ? new TreeMap<>() : tally.words;
      tally.words.put(in.getString(), in.getLong());
    }
    return tally;
  }
}
