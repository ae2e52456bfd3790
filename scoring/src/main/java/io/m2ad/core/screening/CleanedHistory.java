package io.m2ad.core.screening;

import io.m2ad.core.BadInputException;
import io.m2ad.core.io.Words;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.series.SignalColumn;
import io.m2ad.core.series.SignalColumns;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Refinement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;

/** A history whose flawed values have been found. It is given back by rows or by signals. */
final class CleanedHistory {
  /** Fewer rows show no habits. */
  private static final int LEAST_ROWS = 20;

  /** A name with fewer numbers may be a faulty device's junk, of which there can be thousands. */
  private static final int LEAST_NUMBERS = 6;

  private final SignalColumns history;
  private final Cleaning cleaning;
  private final List<String> counters;
  private final List<Column> flawed;

  /** Each row's index in the cleaned history; -1 if no sensor's measurement is left in it. */
  private final int[] newRows;

  private final List<Instant> times = new ArrayList<>();

  static boolean isWanted(int rows, AssetDefinition definition) {
    return definition.preset().refinements().contains(Refinement.SCREENING) && rows >= LEAST_ROWS;
  }

  CleanedHistory(SignalColumns history, AssetDefinition definition) {
    this.history = history;
    List<Column> columns = new ArrayList<>();
    history
        .signals()
        .forEach(
            (signal, column) -> {
              boolean sensor = !definition.covariates().contains(signal);
              if (column.numbers().length >= (sensor ? LEAST_NUMBERS : 1)
                  && !definition.ignore().contains(signal)) {
                columns.add(new Column(signal, sensor, column, history.rows()));
              }
            });
    cleaning = new Cleaning(columns, history.rows());
    cleaning.removeKnownCodes();
    counters = cleaning.removeCounters(definition.undescribed().named());
    cleaning.removeRowsOfZeros();
    cleaning.removeValuesApart();
    cleaning.removeFrozen();

    columns.removeIf(column -> counters.contains(column.signal));
    flawed = columns.stream().filter(Column::isFlawed).toList();
    BitSet unmeasured = unmeasuredRows(columns, history);
    newRows = new int[history.rows()];
    for (int t = 0; t < newRows.length; t++) {
      boolean kept = !unmeasured.get(t) || flawsIn(flawed, t).isEmpty();
      newRows[t] = kept ? times.size() : -1;
      if (kept) {
        times.add(history.times().get(t));
      }
    }
  }

  /** The rows in which no sensor has a number left, or a word. */
  private static BitSet unmeasuredRows(List<Column> columns, SignalColumns history) {
    BitSet unmeasured = new BitSet();
    unmeasured.set(0, history.rows());
    for (Column column : columns) {
      if (column.sensor) {
        for (int t = unmeasured.nextSetBit(0); t >= 0; t = unmeasured.nextSetBit(t + 1)) {
          unmeasured.set(t, !column.has(t));
        }
        SignalColumn original = history.column(column.signal);
        for (int i = 0; i < original.words().size(); i++) {
          unmeasured.clear(original.rowOfWord(i));
        }
      }
    }
    return unmeasured;
  }

  Screen screen() {
    return cleaning.screen();
  }

  /** {@code original} is the same history by rows. A clean row is not copied. */
  Series rowsOf(Series original) {
    List<Row> cleaned = new ArrayList<>();
    for (int t = 0; t < newRows.length; t++) {
      if (newRows[t] >= 0) {
        cleaned.add(without(original.rows().get(t), flawsIn(flawed, t)));
      }
    }
    return new Series(original.interval(), cleaned);
  }

  private Row without(Row row, Map<String, Flaw> flaws) {
    if (flaws.isEmpty() && counters.isEmpty()) {
      return row;
    }
    Map<String, Double> numbers = new LinkedHashMap<>(row.numbers());
    flaws.keySet().forEach(numbers::remove);
    counters.forEach(numbers::remove);
    return new Row(row.time(), numbers, row.texts());
  }

  SignalColumns columns() {
    Map<String, IntPredicate> keptNumbers = new HashMap<>();
    flawed.forEach(column -> keptNumbers.put(column.signal, column::has));
    counters.forEach(counter -> keptNumbers.put(counter, row -> false));
    SortedMap<String, SignalColumn> signals = new TreeMap<>(history.signals());
    signals.replaceAll(
        (signal, column) ->
            times.size() == history.rows() && !keptNumbers.containsKey(signal)
                ? column
                : column.moved(newRows, keptNumbers.getOrDefault(signal, row -> true)));
    return new SignalColumns(history.interval(), times, signals);
  }

  List<String> findings() {
    List<String> findings = new ArrayList<>();
    counters.forEach(counter -> findings.add(ofCounter(counter)));
    log().findings().forEach(finding -> findings.add(finding.ofHistory()));
    if (times.size() < history.rows()) {
      findings.add(
          "%d of %s are left out, as no sensor has a measurement in them"
              .formatted(history.rows() - times.size(), Words.counted(history.rows(), "row")));
    }
    return List.copyOf(findings);
  }

  /** It is shown only the signals that have a flaw, as it says nothing of the others. */
  private FlawLog log() {
    List<double[]> originals =
        flawed.stream().map(column -> history.column(column.signal).byRow(history.rows())).toList();
    FlawLog log = new FlawLog();
    for (int t = 0; t < history.rows(); t++) {
      Map<String, Double> numbers = new HashMap<>();
      for (int k = 0; k < flawed.size(); k++) {
        if (!Double.isNaN(originals.get(k)[t])) {
          numbers.put(flawed.get(k).signal, originals.get(k)[t]);
        }
      }
      log.add(Row.of(history.times().get(t), numbers), flawsIn(flawed, t));
    }
    return log;
  }

  private static String ofCounter(String signal) {
    return BadInputException.quote(signal)
        + " is left out: it only counts, like running hours, a total or a line number; to score it"
        + " all the same, name it under \"signals\" in the asset's definition";
  }

  private static Map<String, Flaw> flawsIn(List<Column> columns, int row) {
    Map<String, Flaw> flaws = new LinkedHashMap<>();
    for (Column column : columns) {
      Flaw flaw = column.flawAt(row);
      if (flaw != null) {
        flaws.put(column.signal, flaw);
      }
    }
    return flaws;
  }
}
