package io.m2ad.core.screening;

import io.m2ad.core.BadInputException;
import io.m2ad.core.io.Words;
import io.m2ad.core.series.KnownCodes;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Refinement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * A history without what is no measurement: codes, zeros for dropouts, frozen feeds and counters.
 *
 * @param cleaned without those values, and without the rows that had nothing else
 * @param screen does the same for the live rows
 * @param findings what was left out and why, in sentences
 */
public record Screening(Series cleaned, Screen screen, List<String> findings) {
  /** Fewer rows show no habits. */
  private static final int LEAST_ROWS = 20;

  /** A name with fewer numbers may be a faulty device's junk, of which there can be thousands. */
  private static final int LEAST_NUMBERS = 6;

  /** It changes nothing under a preset without {@link Refinement#SCREENING}. */
  public static Screening of(Series history, AssetDefinition definition) {
    List<Row> rows = history.rows();
    if (!definition.preset().refinements().contains(Refinement.SCREENING)
        || rows.size() < LEAST_ROWS) {
      return new Screening(history, Screen.NONE, List.of());
    }
    List<Column> columns =
        withEnoughNumbers(history, definition).stream()
            .filter(signal -> !definition.ignore().contains(signal))
            .map(
                signal ->
                    new Column(
                        signal, !definition.covariates().contains(signal), history.column(signal)))
            .filter(column -> column.numbers().length > 0)
            .toList();
    Cleaning cleaning = new Cleaning(columns, rows.size());
    cleaning.removeKnownCodes();
    List<String> counters = cleaning.removeCounters(definition.undescribed().named());
    cleaning.removeRowsOfZeros();
    cleaning.removeValuesApart();
    cleaning.removeFrozen();

    List<Column> kept = columns.stream().filter(c -> !counters.contains(c.signal)).toList();
    FlawLog log = new FlawLog();
    List<Row> cleaned = new ArrayList<>();
    int emptied = 0;
    for (int t = 0; t < rows.size(); t++) {
      Map<String, Flaw> flaws = flawsIn(kept, t);
      log.add(rows.get(t), flaws);
      Row row = without(rows.get(t), flaws, counters);
      if (!flaws.isEmpty() && kept.stream().noneMatch(c -> c.sensor && row.has(c.signal))) {
        emptied++;
      } else {
        cleaned.add(row);
      }
    }
    List<String> findings = new ArrayList<>();
    counters.forEach(counter -> findings.add(ofCounter(counter)));
    log.findings().forEach(finding -> findings.add(finding.ofHistory()));
    if (emptied > 0) {
      findings.add(
          "%d of %s are left out, as no sensor has a measurement in them"
              .formatted(emptied, Words.counted(rows.size(), "row")));
    }
    return new Screening(
        new Series(history.interval(), cleaned), cleaning.screen(), List.copyOf(findings));
  }

  private static Set<String> withEnoughNumbers(Series history, AssetDefinition definition) {
    Map<String, Integer> counts = new HashMap<>();
    for (Row row : history.rows()) {
      row.numbers().keySet().forEach(signal -> counts.merge(signal, 1, Integer::sum));
    }
    Set<String> signals = new TreeSet<>(counts.keySet());
    signals.removeIf(
        signal ->
            counts.getOrDefault(signal, 0) < LEAST_NUMBERS
                && !definition.covariates().contains(signal));
    return signals;
  }

  /** Whether numbers, in order of time, only count, but for halts and resets. */
  public static boolean isCounter(double[] numbers) {
    return Counters.isCounter(numbers);
  }

  /** False for NaN, and for a code that is plain even where nothing is known of its signal. */
  public static boolean mayBeMeasured(double value) {
    return !Double.isNaN(value) && !KnownCodes.isPlain(value);
  }

  private static String ofCounter(String signal) {
    return BadInputException.quote(signal)
        + " is left out: it only counts, like running hours, a total or a line number; to score it"
        + " all the same, name it under \"signals\" in the asset's definition";
  }

  private static Map<String, Flaw> flawsIn(List<Column> columns, int row) {
    Map<String, Flaw> flaws = new LinkedHashMap<>();
    for (Column column : columns) {
      Flaw flaw = column.flaws[row];
      if (flaw != null) {
        flaws.put(column.signal, flaw);
      }
    }
    return flaws;
  }

  private static Row without(Row row, Map<String, Flaw> flaws, List<String> counters) {
    if (flaws.isEmpty() && counters.isEmpty()) {
      return row;
    }
    Map<String, Double> numbers = new LinkedHashMap<>(row.numbers());
    flaws.keySet().forEach(numbers::remove);
    counters.forEach(numbers::remove);
    return new Row(row.time(), numbers, row.texts());
  }
}
