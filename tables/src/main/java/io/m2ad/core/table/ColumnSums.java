package io.m2ad.core.table;

import io.m2ad.core.series.SignalColumn;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Sums up a table's readings for its rows, one whole signal at a time. */
final class ColumnSums {
  private final long[] times;
  private final long[] starts;
  private final long[] ends;
  private final SignalReading reading;

  ColumnSums(RowTimes rows, SignalReading reading) {
    LongStream.Builder all = LongStream.builder();
    rows.forEachRemaining(all);
    this.times = all.build().toArray();
    this.starts = Arrays.stream(times).map(rows::startOf).toArray();
    this.ends = Arrays.stream(times).map(rows::endOf).toArray();
    this.reading = reading;
  }

  List<Instant> times() {
    return Arrays.stream(times).mapToObj(Instant::ofEpochMilli).toList();
  }

  /** A row that has both numbers and words of the signal counts by its numbers. */
  SignalColumn of(String signal, Column column) {
    SignalColumn.Builder sums =
        new SignalColumn.Builder(Math.min(times.length, column.numbers().size()));
    SignalCursor numbers = cursorOf(signal, column, column.numbers());
    SignalCursor words = cursorOf(signal, column, column.words());
    for (int row = 0; row < times.length && (numbers != null || words != null); row++) {
      double number = Double.NaN;
      String word = null;
      if (numbers != null && numbers.time() < ends[row]) {
        boolean more = numbers.sumUp(starts[row], ends[row]);
        number = numbers.number();
        numbers = more ? numbers : null;
      }
      if (words != null && words.time() < ends[row]) {
        boolean more = words.sumUp(starts[row], ends[row]);
        word = words.word();
        words = more ? words : null;
      }
      if (!Double.isNaN(number)) {
        sums.add(row, number);
      } else if (word != null) {
        sums.add(row, word);
      }
    }
    return sums.build();
  }

  private @Nullable SignalCursor cursorOf(String signal, Column column, Track track) {
    return track.size() == 0 ? null : new SignalCursor(signal, column, track, reading);
  }
}
