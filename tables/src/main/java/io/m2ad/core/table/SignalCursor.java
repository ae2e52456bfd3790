package io.m2ad.core.table;

import io.m2ad.core.series.Medians;
import io.m2ad.core.series.Row;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Goes through one signal's numbers or words, and sums up those of each row. */
final class SignalCursor {
  private static final double HOUR = Duration.ofHours(1).toMillis();

  private final String signal;
  private final Column column;
  private final Track track;
  private final boolean held;
  private final boolean angle;
  private final boolean counter;
  private int index;
  private int gap;

  /** The value that holds before {@link #index}; NaN for none. */
  private double holding = Double.NaN;

  private double number = Double.NaN;
  private @Nullable String word;

  SignalCursor(String signal, Column column, Track track, SignalReading reading) {
    this.signal = signal;
    this.column = column;
    this.track = track;
    this.held = reading.holds(signal);
    this.angle = reading.isAngle(signal);
    this.counter = reading.isCounter(signal) && track == column.numbers();
  }

  /** The next time at which it has something for a row. */
  long time() {
    return Double.isNaN(holding) ? track.time(index) : Long.MIN_VALUE;
  }

  /**
   * Says whether it has more. A signal that gave both numbers and words counts by its numbers.
   *
   * @param start and {@code end} are the row's span
   */
  boolean sumUp(long start, long end, Row row) {
    boolean more = sumUp(start, end);
    if (!Double.isNaN(number)) {
      row.numbers().put(signal, number);
      row.texts().remove(signal);
    } else if (word != null && !row.has(signal)) {
      row.texts().put(signal, word);
    }
    return more;
  }

  /** That of the span that was summed up last; NaN for none. */
  double number() {
    return number;
  }

  @Nullable String word() {
    return word;
  }

  /** Leaves the result in {@link #number} or {@link #word}, and says whether it has more. */
  boolean sumUp(long start, long end) {
    number = Double.NaN;
    word = null;
    while (index < track.size() && track.time(index) < start) {
      take();
    }
    int from = index;
    endAtGapsUpTo(start - 1);
    boolean heldBefore = !Double.isNaN(holding);
    Track spans = held ? heldSpans(start, end) : null;
    while (index < track.size() && track.time(index) < end) {
      index++;
    }
    int count = spans == null ? index - from : spans.size();
    if (count > 0 && counter) {
      // What a held counter rose by in an outage belongs to no one row.
      if (spans == null || (heldBefore && !Double.isNaN(holding))) {
        takeRate(from, spans == null ? 0 : end - start);
      }
    } else if (count == 1 && spans == null && !angle && track == column.numbers()) {
      number = track.value(from);
    } else if (count == 1 && spans == null && track != column.numbers()) {
      word = column.word(track.value(from));
    } else if (count > 0) {
      double[] values = new double[count];
      double[] weights = new double[count];
      for (int i = 0; i < count; i++) {
        values[i] = spans == null ? track.value(from + i) : spans.value(i);
        weights[i] = spans == null ? 1 : spans.time(i);
      }
      takeMedian(values, weights);
    }
    return index < track.size() || !Double.isNaN(holding);
  }

  /** Each value that holds within the span, with how long as its time. */
  private Track heldSpans(long start, long end) {
    Track spans = new Track();
    Track gaps = column.gaps();
    for (long at = start; at < end; ) {
      endAtGapsUpTo(at);
      int first = index;
      while (index < track.size() && track.time(index) <= at) {
        take();
      }
      if (index > first + 1 && track == column.numbers() && !angle) {
        holding = Medians.of(IntStream.range(first, index).mapToDouble(track::value).toArray());
      }
      long next =
          Math.min(
              end,
              Math.min(
                  index < track.size() ? track.time(index) : end,
                  gap < gaps.size() ? gaps.time(gap) : end));
      if (!Double.isNaN(holding)) {
        spans.add(next - at, holding);
      }
      at = next;
    }
    return spans;
  }

  /** A gap ends the value before it, and not one at its own time. */
  private void endAtGapsUpTo(long time) {
    Track gaps = column.gaps();
    for (; gap < gaps.size() && gaps.time(gap) <= time; gap++) {
      holding = index > 0 && track.time(index - 1) >= gaps.time(gap) ? holding : Double.NaN;
    }
  }

  private void take() {
    holding = held ? track.value(index) : Double.NaN;
    index++;
  }

  /** A step counts in the row of its later reading. One that goes down is a reset, and unknown. */
  private void takeRate(int from, long heldFor) {
    BigDecimal rise = BigDecimal.ZERO;
    long length = 0;
    boolean reset = false;
    for (int i = Math.max(1, from); i < index; i++) {
      if (track.value(i) < track.value(i - 1) || isBackFromZero(i)) {
        reset = true;
      } else {
        // As decimals, so that 100.3 less 100.1 is 0.2.
        rise =
            rise.add(BigDecimal.valueOf(track.value(i)))
                .subtract(BigDecimal.valueOf(track.value(i - 1)));
        length += track.time(i) - track.time(i - 1);
      }
    }
    long over = heldFor == 0 ? length : reset ? 0 : heldFor;
    if (over > 0) {
      number = rise.doubleValue() * HOUR / over;
    }
  }

  /** A meter that reads 0 once and then goes on where it was has not counted all that anew. */
  private boolean isBackFromZero(int i) {
    return i > 1
        && track.value(i - 1) == 0
        && track.value(i - 2) > 0
        && track.value(i) >= track.value(i - 2);
  }

  private void takeMedian(double[] values, double[] weights) {
    if (track == column.numbers()) {
      number =
          angle
              ? Medians.circular(values, weights)
              : held ? Medians.weighted(values, weights) : Medians.of(values);
    } else {
      Map<String, Long> lengths = new HashMap<>();
      for (int i = 0; i < values.length; i++) {
        lengths.merge(column.word(values[i]), (long) weights[i], Long::sum);
      }
      word = Medians.commonest(lengths);
    }
  }
}
