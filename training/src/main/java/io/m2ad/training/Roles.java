package io.m2ad.training;

import io.m2ad.core.BadInputException;
import io.m2ad.core.detector.Covariate;
import io.m2ad.core.io.Words;
import io.m2ad.core.series.Series;
import io.m2ad.core.series.SignalColumn;
import io.m2ad.core.series.SignalColumns;
import io.m2ad.core.settings.AssetDefinition;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Which of a history's signals are scored, which are only read, and what a user should know of
 * them.
 */
public record Roles(List<String> sensors, List<String> covariates, List<String> warnings) {
  /** A sensor with fewer values cannot be given an error distribution. */
  private static final int LEAST_VALUES = 50;

  /** A name with a value in fewer rows tells of no state, and may be a faulty device's junk. */
  private static final int LEAST_ROWS = 6;

  public static Roles of(Series history, AssetDefinition definition) {
    return of(SignalColumns.of(history), definition);
  }

  public static Roles of(SignalColumns history, AssetDefinition definition) {
    Roles roles = new Roles(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    Map<String, Integer> rowsWith = new TreeMap<>();
    history.signals().forEach((name, column) -> rowsWith.put(name, column.rows().length));
    definition.undescribed().named().stream()
        .filter(name -> !rowsWith.containsKey(name) && !definition.ignore().contains(name))
        .forEach(name -> roles.warn(name, "is named in the settings and has no value in the data"));
    definition
        .computed()
        .formulas()
        .forEach(
            (name, formula) -> {
              if (!rowsWith.containsKey(name)) {
                roles.warn(
                    name,
                    "cannot be computed in any row; it needs numbers of "
                        + Words.list(formula.inputs()));
              }
            });
    definition.ignore().forEach(rowsWith::remove);
    List<String> strays = new ArrayList<>();
    rowsWith.forEach(
        (name, rows) -> {
          if (rows < LEAST_ROWS && !definition.covariates().contains(name)) {
            strays.add(BadInputException.quote(name));
          } else {
            roles.assign(name, history.column(name), definition);
          }
        });
    if (!strays.isEmpty()) {
      roles.warnings.add(
          "%s %s left out, with a value in fewer than %d rows"
              .formatted(Words.few(strays), strays.size() == 1 ? "is" : "are", LEAST_ROWS));
    }
    return roles;
  }

  /** The rows that have a sensor's value. */
  public Series scoredRows(Series all) {
    return new Series(
        all.interval(),
        all.rows().stream()
            .filter(row -> sensors.stream().anyMatch(row.numbers()::containsKey))
            .toList());
  }

  private void assign(String name, SignalColumn column, AssetDefinition definition) {
    double[] numbers = column.sortedNumbers();
    List<String> words = column.words();
    if (definition.covariates().contains(name)) {
      covariates.add(name);
    } else if (words.size() > numbers.length) {
      long distinct = words.stream().distinct().count();
      if (distinct <= Covariate.MOST_CATEGORIES) {
        covariates.add(name);
      } else {
        warn(
            name,
            "is left out: it is text with %d different values, such as %s"
                .formatted(distinct, BadInputException.quote(words.get(0))));
      }
    } else if (numbers.length < LEAST_VALUES) {
      warn(
          name,
          "is left out: it has %d values, and a sensor needs %d"
              .formatted(numbers.length, LEAST_VALUES));
    } else {
      sensors.add(name);
      if (numbers[0] == numbers[numbers.length - 1]) {
        warn(name, "is constant in training, so its usual noise is not known");
      }
    }
  }

  private void warn(String signal, String text) {
    warnings.add(BadInputException.quote(signal) + " " + text);
  }
}
