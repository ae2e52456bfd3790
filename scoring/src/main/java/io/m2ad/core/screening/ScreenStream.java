package io.m2ad.core.screening;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.series.Row;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A screen at work on one asset. All that it remembers is each signal's last number, and how often
 * that has been repeated.
 */
public final class ScreenStream {
  private static final int MOST_REPEATS = 1_000_000_000;

  private final Screen screen;
  private final double[] last;
  private final int[] repeats;

  ScreenStream(Screen screen) {
    this.screen = screen;
    this.last = new double[screen.signals.length];
    this.repeats = new int[last.length];
    Arrays.fill(last, Double.NaN);
  }

  /** Takes the next row, and gives it without its flawed values. A clean row is not copied. */
  public Row accept(Row row) {
    return without(flawsOf(row), row);
  }

  /** Takes the next row, and gives the flaws of its values by signal. */
  public Map<String, Flaw> flawsOf(Row row) {
    double[] values = new double[last.length];
    for (int k = 0; k < values.length; k++) {
      values[k] = row.number(screen.signals[k]);
    }
    return flawsOf(values);
  }

  /** The same for a row's numbers in the order of the screen's signals. It may change them. */
  Map<String, Flaw> flawsOf(double[] values) {
    boolean suspect = false;
    boolean moved = false;
    for (int k = 0; k < values.length; k++) {
      double value = values[k];
      if (value == last[k]) {
        repeats[k] = Math.min(MOST_REPEATS, repeats[k] + 1);
        suspect |= repeats[k] >= Repeats.FEWEST && value != 0 && screen.rules.get(k).isNoisy();
      } else if (!Double.isNaN(value)) {
        last[k] = value;
        repeats[k] = 0;
        moved |= screen.sensors[k];
      }
      if (value < screen.lows[k] || value > screen.highs[k]) {
        suspect |= value == 0 || screen.rules.get(k).flawOf(value) != null;
      }
    }
    return suspect || (!moved && values.length > 1)
        ? new RowCheck(screen, values, repeats).flaws()
        : Map.of();
  }

  /** The row without the values whose flaws keep them from being scored. */
  public static Row without(Map<String, Flaw> flaws, Row row) {
    if (flaws.isEmpty()) {
      return row;
    }
    Map<String, Double> numbers = new LinkedHashMap<>(row.numbers());
    flaws.forEach(
        (signal, flaw) -> {
          if (flaw != Flaw.STUCK) {
            numbers.remove(signal);
          }
        });
    return new Row(row.time(), numbers, row.texts());
  }

  /** Goes on as if the signal's newest numbers, {@code rows} of them, had been this value. */
  public void resume(String signal, double value, long rows) {
    int k = Arrays.asList(screen.signals).indexOf(signal);
    if (k >= 0 && rows > 0) {
      last[k] = value;
      repeats[k] = (int) Math.min(MOST_REPEATS, rows - 1);
    }
  }

  int repeatsOf(String signal) {
    return repeats[Arrays.asList(screen.signals).indexOf(signal)];
  }

  public void save(BinaryWriter out) {
    for (int k = 0; screen.stored && k < last.length; k++) {
      out.putDouble(last[k]).putInt(repeats[k]);
    }
  }

  void restore(BinaryReader in) {
    for (int k = 0; screen.stored && k < last.length; k++) {
      last[k] = in.getDouble();
      repeats[k] = in.getInt();
    }
  }
}
