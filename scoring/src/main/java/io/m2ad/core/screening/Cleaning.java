package io.m2ad.core.screening;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Takes the flawed values out of a history's columns, one kind after the other. Unlike a screen, it
 * may look ahead.
 */
final class Cleaning {
  /** For how many rows a live 0 is doubted, in a signal that never had one. */
  private static final int DOUBTED_ZEROS = 3;

  /** The least, and the most, in one that had dropouts. */
  private static final int USUAL_DROPOUT = 12;

  private static final int LONGEST_DROPOUT = 48;

  /** A history can wait for this many repeats, where a screen acts on fewer. */
  private static final int SURE_REPEATS = 3;

  private final List<Column> columns;
  private final int rows;
  private final Map<String, SortedSet<Double>> codes = new HashMap<>();

  Cleaning(List<Column> columns, int rows) {
    this.columns = new ArrayList<>(columns);
    this.rows = rows;
  }

  void removeKnownCodes() {
    for (Column column : columns) {
      Codes.known(column).forEach(code -> remove(column, code));
      Codes.impossible(column).forEach(value -> column.removeAll(value, Flaw.IMPOSSIBLE));
    }
  }

  /** Gives their names. None goes if no sensor would be left. */
  List<String> removeCounters(List<String> kept) {
    List<Column> counters =
        columns.stream()
            .filter(column -> !kept.contains(column.signal))
            .filter(column -> Counters.isCounter(column.numbers()))
            .toList();
    if (counters.containsAll(sensors())) {
      return List.of();
    }
    columns.removeAll(counters);
    return counters.stream().map(column -> column.signal).toList();
  }

  /** Those in which every sensor reads 0, though one of them cannot. */
  void removeRowsOfZeros() {
    List<Column> sensors = sensors();
    List<Column> far = sensors.stream().filter(Column::isFarFromZero).toList();
    List<Column> withZeros = far.stream().filter(Column::hasZero).toList();
    IntPredicate dropout =
        row ->
            withZeros.stream().anyMatch(column -> column.values[row] == 0)
                && sensors.stream().noneMatch(column -> column.has(row) && column.values[row] != 0)
                && sensors.stream().filter(column -> column.has(row)).count() >= 2;
    if (withZeros.isEmpty() || MachineStates.isHabit(far.get(0), dropout)) {
      return;
    }
    for (int row : IntStream.range(0, rows).filter(dropout).toArray()) {
      columns.stream()
          .filter(column -> column.values[row] == 0)
          .forEach(column -> column.remove(row, Flaw.ZERO));
    }
  }

  /** Zeros and unknown codes that the other signals know nothing of. */
  void removeValuesApart() {
    List<List<Double>> suspects = new ArrayList<>();
    // A suspect value is no witness for another: a logger drops several signals at once.
    List<Column> witnesses = new ArrayList<>();
    for (Column column : columns) {
      List<Double> apart = new ArrayList<>(Codes.repeatedApart(column));
      Column witness = apart.isEmpty() && !column.hasZero() ? column : column.copy();
      apart.forEach(value -> witness.removeAll(value, Flaw.CODE));
      if (column.hasZero() && witness.isFarFromZero()) {
        apart.add(0.0);
        witness.removeAll(0, Flaw.ZERO);
      }
      suspects.add(apart);
      witnesses.add(witness);
    }
    for (int k = 0; k < columns.size(); k++) {
      Column column = columns.get(k);
      for (double value : suspects.get(k)) {
        if (!MachineStates.isState(column, value, witnesses)) {
          remove(column, value);
        }
      }
    }
  }

  /** Whole rows go first, so that their freezes are not taken for each signal's habit. */
  void removeFrozen() {
    removeHeld(screen(false), true);
    removeHeld(screen(true), false);
  }

  /** For the live rows, from what is left. */
  Screen screen() {
    return screen(true);
  }

  private Screen screen(boolean habitual) {
    boolean several = sensors().size() >= 2;
    return new Screen(
        columns.stream()
            .filter(column -> column.numbers().length > 0)
            .map(column -> ruleOf(column, habitual, several))
            .toList(),
        rowRepeatLimit());
  }

  private SignalRule ruleOf(Column column, boolean habitual, boolean severalSensors) {
    double[] numbers = column.numbers();
    double least = column.sorted()[0];
    double greatest = column.sorted()[numbers.length - 1];
    int longestDropout =
        Arrays.stream(column.runsOf(row -> column.flawAt(row) == Flaw.ZERO)).max().orElse(0);
    boolean neverZero = least > 0 || greatest < 0;
    int zeroRows = 0;
    if (neverZero && column.isFarFromZero()) {
      zeroRows =
          longestDropout > 0
              ? Math.min(LONGEST_DROPOUT, Math.max(USUAL_DROPOUT, 2 * longestDropout))
              : severalSensors ? DOUBTED_ZEROS : 0;
    }
    Repeats repeats = Repeats.of(numbers, habitual);
    return new SignalRule(
        column.signal,
        column.sensor,
        least,
        greatest,
        List.copyOf(codesOf(column.signal)),
        zeroRows,
        longestDropout > 0,
        repeats.limit(),
        repeats.resting());
  }

  SortedSet<Double> codesOf(String signal) {
    return codes.computeIfAbsent(signal, any -> new TreeSet<>());
  }

  private int rowRepeatLimit() {
    List<Column> sensors = sensors();
    boolean[] any = new boolean[rows];
    boolean[] changed = new boolean[rows];
    for (Column sensor : sensors) {
      double last = Double.NaN;
      for (int row = 0; row < rows; row++) {
        if (sensor.has(row)) {
          any[row] = true;
          changed[row] |= sensor.values[row] != last;
          last = sensor.values[row];
        }
      }
    }
    int[] runs = new int[rows];
    int count = 0;
    for (int row = 0; row < rows; row++) {
      if (changed[row]) {
        count++;
      } else if (any[row]) {
        runs[count - 1]++;
      }
    }
    return Repeats.limitOf(Arrays.stream(runs, 0, count).sorted().toArray());
  }

  /** What the screen finds held, back to its first repeat. */
  private void removeHeld(Screen screen, boolean wholeRowsOnly) {
    ScreenStream stream = screen.open();
    List<Column> sensors = sensors();
    if (sensors.size() < 2) {
      return;
    }
    double[][] screened =
        columns.stream()
            .filter(column -> column.numbers().length > 0)
            .map(column -> column.values)
            .toArray(double[][]::new);
    for (int row = 0; row < rows; row++) {
      int now = row;
      Map<String, Flaw> flaws = stream.flawsOf(rowOf(screened, row));
      if (flaws.isEmpty()) {
        continue;
      }
      if (wholeRowsOnly
          && !sensors.stream()
              .allMatch(sensor -> !sensor.has(now) || flaws.get(sensor.signal) == Flaw.FROZEN)) {
        continue;
      }
      // A set point may have held still long before its feed froze.
      int frozenFor =
          flaws.keySet().stream()
              .filter(signal -> flaws.get(signal) == Flaw.FROZEN)
              .mapToInt(stream::repeatsOf)
              .min()
              .orElse(0);
      for (Column column : columns) {
        Flaw flaw = flaws.get(column.signal);
        if (flaw == Flaw.STUCK) {
          removeNewest(column, row, stream.repeatsOf(column.signal), flaw);
        } else if (flaw == Flaw.FROZEN
            && frozenFor >= Math.min(screen.rowRepeatLimit, SURE_REPEATS)) {
          removeNewest(column, row, frozenFor, flaw);
        }
      }
    }
  }

  private static double[] rowOf(double[][] columns, int row) {
    double[] values = new double[columns.length];
    for (int k = 0; k < values.length; k++) {
      values[k] = columns[k][row];
    }
    return values;
  }

  /** So many numbers up to a row, or back to those that are removed as held already. */
  private static void removeNewest(Column column, int last, int count, Flaw flaw) {
    for (int row = last, left = count; row >= 0 && left > 0; row--) {
      if (column.flawAt(row) == Flaw.FROZEN || column.flawAt(row) == Flaw.STUCK) {
        return;
      }
      if (column.has(row)) {
        column.remove(row, flaw);
        left--;
      }
    }
  }

  private void remove(Column column, double value) {
    column.removeAll(value, value == 0 ? Flaw.ZERO : Flaw.CODE);
    if (value != 0) {
      codesOf(column.signal).add(value);
    }
  }

  private List<Column> sensors() {
    return columns.stream().filter(column -> column.sensor).toList();
  }
}
