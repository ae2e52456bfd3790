package io.m2ad.core.screening;

import io.m2ad.core.series.SignalColumns;
import io.m2ad.core.settings.AssetDefinition;
import java.util.List;

/** What a {@link Screening} leaves of a history and says of it, for a caller that needs no rows. */
public record ScreenedColumns(SignalColumns cleaned, List<String> findings) {
  public static ScreenedColumns of(SignalColumns history, AssetDefinition definition) {
    if (!CleanedHistory.isWanted(history.rows(), definition)) {
      return new ScreenedColumns(history, List.of());
    }
    CleanedHistory cleaned = new CleanedHistory(history, definition);
    return new ScreenedColumns(cleaned.columns(), cleaned.findings());
  }
}
