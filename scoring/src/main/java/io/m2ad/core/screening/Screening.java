package io.m2ad.core.screening;

import io.m2ad.core.series.KnownCodes;
import io.m2ad.core.series.Series;
import io.m2ad.core.series.SignalColumns;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Refinement;
import java.util.List;

/**
 * A history without what is no measurement: codes, zeros for dropouts, frozen feeds and counters.
 *
 * @param cleaned without those values, and without the rows that had nothing else
 * @param screen does the same for the live rows
 * @param findings what was left out and why, in sentences
 */
public record Screening(Series cleaned, Screen screen, List<String> findings) {
  /** It changes nothing under a preset without {@link Refinement#SCREENING}. */
  public static Screening of(Series history, AssetDefinition definition) {
    if (!CleanedHistory.isWanted(history.rows().size(), definition)) {
      return new Screening(history, Screen.NONE, List.of());
    }
    CleanedHistory cleaned = new CleanedHistory(SignalColumns.of(history), definition);
    return new Screening(cleaned.rowsOf(history), cleaned.screen(), cleaned.findings());
  }

  /** Whether numbers, in order of time, only count, but for halts and resets. */
  public static boolean isCounter(double[] numbers) {
    return Counters.isCounter(numbers);
  }

  /** False for NaN, and for a code that is plain even where nothing is known of its signal. */
  public static boolean mayBeMeasured(double value) {
    return !Double.isNaN(value) && !KnownCodes.isPlain(value);
  }
}
