package io.m2ad.training.inspection;

import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.AssetDefinition;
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
    List<Row> rows = series.rows();
    Instant from = rows.isEmpty() ? null : rows.get(0).time();
    Instant to = rows.isEmpty() ? null : rows.get(rows.size() - 1).time();
    long intervals = from == null || to == null ? 0 : series.interval().gap(from, to) + 2;
    Set<String> names = new LinkedHashSet<>(columns);
    names.addAll(series.signals());
    names.removeAll(definition.ignore());
    return new Inspection(
        series.interval().length(),
        from,
        to,
        rows.size(),
        intervals,
        names.stream().map(name -> SignalQuality.of(name, series, intervals, definition)).toList(),
        Sufficiency.of(series, intervals, definition));
  }
}
