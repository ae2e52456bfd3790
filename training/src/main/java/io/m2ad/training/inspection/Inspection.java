package io.m2ad.training.inspection;

import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Series;
import io.m2ad.core.series.SignalColumns;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.table.Table;
import io.m2ad.training.Trainer;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The quality of an asset's rows, and whether they are enough to train on.
 *
 * @param from the first row's time; null if there is no row
 * @param intervals how many rows there would be from the first to the last, without gaps
 */
public record Inspection(
    Duration interval,
    @Nullable Instant from,
    @Nullable Instant to,
    int rows,
    long intervals,
    List<SignalQuality> signals,
    Sufficiency training) {

  /** {@code columns} are reported first and in their order, even if they have no value. */
  public static Inspection of(Series stored, AssetDefinition definition, List<String> columns) {
    Series series = definition.computed().addTo(stored);
    SignalColumns all = SignalColumns.of(series);
    Series running = Trainer.whileOn(series, definition);
    return of(
        all,
        running.rows().size() == all.rows() ? all : SignalColumns.of(running),
        definition,
        columns);
  }

  /** That of a table's series and columns. It makes no rows unless the definition reads them. */
  public static Inspection of(Table table, Interval interval, AssetDefinition definition) {
    if (definition.off() != null || !definition.computed().formulas().isEmpty()) {
      return of(table.series(interval), definition, table.columns());
    }
    SignalColumns all = table.bySignal(interval);
    return of(all, all, definition, table.columns());
  }

  private static Inspection of(
      SignalColumns series,
      SignalColumns running,
      AssetDefinition definition,
      List<String> columns) {
    List<Instant> rows = series.times();
    Instant from = rows.isEmpty() ? null : rows.get(0);
    Instant to = rows.isEmpty() ? null : rows.get(rows.size() - 1);
    long intervals = from == null || to == null ? 0 : series.interval().gap(from, to) + 2;
    Set<String> names = new LinkedHashSet<>(columns);
    names.addAll(series.signals().keySet());
    names.removeAll(definition.ignore());
    return new Inspection(
        series.interval().length(),
        from,
        to,
        rows.size(),
        intervals,
        names.stream().map(name -> SignalQuality.of(name, series, intervals, definition)).toList(),
        Sufficiency.of(series, running, intervals, definition));
  }
}
