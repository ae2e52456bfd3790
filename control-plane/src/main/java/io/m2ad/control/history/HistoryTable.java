package io.m2ad.control.history;

import io.m2ad.control.assets.Asset;
import io.m2ad.control.review.ReviewTable;
import io.m2ad.control.store.Columns;
import io.m2ad.core.BadInputException;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.series.TimeRange;
import io.m2ad.training.inspection.Inspection;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.result.ResultIterable;
import org.jspecify.annotations.Nullable;

/** The stored rows: one per asset and interval, joined from all of its sources. */
public record HistoryTable(Handle db) {
  private static final long MOST_INSPECTED_VALUES = 2_000_000;

  /**
   * How much history there is.
   *
   * @param rows those that hold a number
   */
  public record Extent(int rows, int emptyRows, @Nullable Instant last) {}

  /** What storing a row did. */
  sealed interface Outcome {
    record Added() implements Outcome {}

    record Unchanged() implements Outcome {}

    /** Nothing was stored: the first value of a signal stands. */
    record Conflict(String reason) implements Outcome {}
  }

  Outcome store(Asset asset, Row row, SignalNames names) {
    Instant start = asset.interval().start(row.time());
    Optional<Row> stored =
        select(asset, names, new TimeRange(start, start.plusSeconds(1)), "time").findOne();
    Optional<String> conflict = stored.flatMap(first -> first.conflictWith(row));
    if (conflict.isPresent()) {
      return new Outcome.Conflict(
          "the interval of %s at %s already has another value of %s%s"
              .formatted(
                  asset.interval(),
                  start,
                  BadInputException.quote(conflict.get()),
                  start.equals(row.time())
                      ? ""
                      : "; send one row per interval, or define a shorter interval"));
    }
    Row joined = stored.map(first -> first.joinedWith(row)).orElse(row);
    if (stored.isPresent() && joined.equals(stored.get())) {
      return new Outcome.Unchanged();
    }
    db.execute(
        """
        INSERT INTO history (asset_id, time, numbers, signal_values) VALUES (?, ?, ?, ?)
        ON CONFLICT (asset_id, time) DO UPDATE SET numbers = excluded.numbers, signal_values = excluded.signal_values
        """,
        asset.key(),
        start.getEpochSecond(),
        joined.numbers().size(),
        PackedRow.pack(joined, names));
    new ReviewTable(db).stored(asset, start);
    return new Outcome.Added();
  }

  /** The oldest rows of a span. */
  public List<Row> oldest(Asset asset, TimeRange span, int most) {
    return select(asset, new SignalNames(db, asset), span, "time LIMIT " + most).list();
  }

  /** The newest rows of a span, oldest first. */
  public List<Row> newestRows(Asset asset, TimeRange span, int most) {
    return newest(asset, span, most, row -> 1);
  }

  /** The newest rows of a span, oldest first: as many as hold {@code mostValues}. */
  public List<Row> newest(Asset asset, TimeRange span, long mostValues) {
    return newest(
        asset, span, mostValues, row -> Math.max(1, row.numbers().size() + row.texts().size()));
  }

  private List<Row> newest(Asset asset, TimeRange span, long most, ToLongFunction<Row> size) {
    Deque<Row> rows = new ArrayDeque<>();
    try (var found = select(asset, new SignalNames(db, asset), span, "time DESC").iterator()) {
      for (long total = 0;
          total < most && found.hasNext();
          total += size.applyAsLong(rows.getFirst())) {
        rows.addFirst(found.next());
      }
    }
    return List.copyOf(rows);
  }

  private ResultIterable<Row> select(Asset asset, SignalNames names, TimeRange span, String order) {
    return db.select(
            "SELECT time, signal_values FROM history WHERE asset_id = ? AND time >= ? AND time < ?"
                + " ORDER BY "
                + order,
            asset.key(),
            span.from().getEpochSecond(),
            span.to().getEpochSecond())
        .map(
            (row, context) ->
                PackedRow.unpack(
                    Columns.rowTime(row, "time"), row.getBytes("signal_values"), names));
  }

  /** The time of the newest row; null if there is none. */
  public @Nullable Instant last(Asset asset) {
    return db.select(
            "SELECT time FROM history WHERE asset_id = ? ORDER BY time DESC LIMIT 1", asset.key())
        .map((row, context) -> Columns.rowTime(row, "time"))
        .findOne()
        .orElse(null);
  }

  public Extent extent(Asset asset) {
    return extent(asset, TimeRange.ALWAYS);
  }

  public Extent extent(Asset asset, TimeRange span) {
    return db.select(
            "SELECT COUNT(*) AS total, COUNT(NULLIF(numbers, 0)) AS filled, MAX(time) AS last FROM"
                + " history WHERE asset_id = ? AND time >= ? AND time < ?",
            asset.key(),
            span.from().getEpochSecond(),
            span.to().getEpochSecond())
        .map(
            (row, context) ->
                new Extent(
                    row.getInt("filled"),
                    row.getInt("total") - row.getInt("filled"),
                    Columns.rowTimeOrNull(row, "last")))
        .one();
  }

  public Inspection inspect(Asset asset, TimeRange span) {
    return Inspection.of(
        new Series(asset.interval(), newest(asset, span, MOST_INSPECTED_VALUES)),
        asset.definition(),
        List.of());
  }

  /** Whether each stored row starts an interval of this length. */
  public boolean fits(Asset asset, Interval interval) {
    return db.select(
            "SELECT 1 FROM history WHERE asset_id = ? AND time % ? <> 0 LIMIT 1",
            asset.key(), interval.length().toSeconds())
        .mapTo(Integer.class)
        .findOne()
        .isEmpty();
  }

  static Map<String, Object> valuesOf(Row row) {
    Map<String, Object> values = new TreeMap<>(row.numbers());
    values.putAll(row.texts());
    return values;
  }
}
