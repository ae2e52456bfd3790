package io.m2ad.training.inspection;

import io.m2ad.core.screening.ScreenedColumns;
import io.m2ad.core.series.SignalColumns;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Fields;
import io.m2ad.training.Roles;
import io.m2ad.training.Trainer;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Whether rows are enough to train on.
 *
 * @param verdict {@code enough}, {@code provisional}, {@code on-request}, {@code too-few} or {@code
 *     no-sensor}
 * @param usableRows those that have a sensor's measurement while the machine is on
 * @param advice what to do, in sentences
 */
public record Sufficiency(boolean canTrain, String verdict, int usableRows, List<String> advice) {

  /** {@code running} is those of all rows in which the machine is on. */
  static Sufficiency of(
      SignalColumns all, SignalColumns running, long intervals, AssetDefinition definition) {
    ScreenedColumns screening = ScreenedColumns.of(running, definition);
    SignalColumns on = screening.cleaned();
    Roles roles = Roles.of(on, definition);
    boolean anyNumber =
        on.signals().keySet().stream()
            .filter(name -> on.column(name).numbers().length > 0)
            .anyMatch(
                name ->
                    !definition.covariates().contains(name) && !definition.ignore().contains(name));
    if (roles.sensors().isEmpty()
        && (on.rows() >= Trainer.LEAST_ROWS || (on.rows() > 0 && !anyNumber))) {
      return new Sufficiency(
          false,
          "no-sensor",
          0,
          List.of(
              "no signal is left to score: each is text, a covariate, ignored or nearly empty; add"
                  + " a sensor's numbers"));
    }
    int rows = roles.sensors().isEmpty() ? on.rows() : on.rowsWithNumbers(roles.sensors());
    List<String> advice = new ArrayList<>();
    String verdict;
    if (rows >= Trainer.PROVISIONAL_BELOW) {
      verdict = "enough";
      advice.add("%d rows are enough to train".formatted(rows));
    } else if (rows >= Trainer.ENOUGH_ROWS) {
      verdict = "provisional";
      advice.add(
          "%d rows are enough to train; the model is provisional until there are %d"
              .formatted(rows, Trainer.PROVISIONAL_BELOW));
    } else if (rows >= Trainer.LEAST_ROWS) {
      verdict = "on-request";
      advice.add(
          "%d rows are enough to train a provisional model on request; %s"
              .formatted(
                  rows, more(rows, Trainer.ENOUGH_ROWS, all) + " to start a training unasked"));
    } else {
      verdict = "too-few";
      advice.add(
          "%d rows are not enough to train: at least %d are needed, and %d are better"
              .formatted(rows, Trainer.LEAST_ROWS, Trainer.ENOUGH_ROWS));
      advice.add(
          more(rows, Trainer.LEAST_ROWS, all)
              + ", or use a shorter interval if the readings are closer than "
              + all.interval());
    }
    advice.addAll(screening.findings());
    if (running.rows() < all.rows()) {
      advice.add(
          "%d rows do not count, as the machine is off".formatted(all.rows() - running.rows()));
    }
    if (2L * all.rows() < intervals) {
      advice.add(
          "most intervals of %s have no row; a longer interval may suit the data"
              .formatted(all.interval()));
    }
    return new Sufficiency(rows >= Trainer.LEAST_ROWS, verdict, rows, advice);
  }

  private static String more(int rows, int needed, SignalColumns series) {
    Duration time = series.interval().times(needed - (long) rows);
    ChronoUnit unit =
        time.toHours() >= 48
            ? ChronoUnit.DAYS
            : time.toHours() >= 2 ? ChronoUnit.HOURS : ChronoUnit.MINUTES;
    return String.format(
        Locale.ROOT,
        "add %d more rows (%.1f %s)",
        needed - rows,
        (double) time.toSeconds() / unit.getDuration().toSeconds(),
        Fields.spelling(unit));
  }
}
