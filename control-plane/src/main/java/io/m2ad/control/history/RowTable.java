package io.m2ad.control.history;

import static io.m2ad.control.platform.archive.ArchiveColumn.number;
import static io.m2ad.control.platform.archive.ArchiveColumn.rowTime;
import static io.m2ad.control.platform.archive.ArchiveColumn.text;
import static java.util.Objects.requireNonNull;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.SignalNames;
import io.m2ad.control.platform.archive.ArchiveColumn;
import io.m2ad.control.platform.archive.Lines;
import io.m2ad.control.platform.archive.StoredLine;
import io.m2ad.control.platform.store.Database;
import io.m2ad.core.BadInputException;
import io.m2ad.core.io.Words;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.TimeRange;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An asset's rows, with a line for each value. A row without values has one line, with no signal.
 */
@Singleton
public final class RowTable implements SeriesTable {
  private static final List<ArchiveColumn> COLUMNS =
      List.of(
          rowTime("time"),
          text("signal").optional(),
          number("value").optional(),
          text("text").optional());

  private final Database db;
  private final History history;

  RowTable(Database db, History history) {
    this.db = db;
    this.history = history;
  }

  @Override
  public String name() {
    return "rows";
  }

  @Override
  public String stored() {
    return "history";
  }

  @Override
  public List<ArchiveColumn> columns() {
    return COLUMNS;
  }

  @Override
  public void export(Asset asset, TimeRange span, Lines lines) {
    for (List<Row> page = history.oldest(asset, span, PAGE);
        !page.isEmpty();
        page =
            history.oldest(
                asset,
                new TimeRange(page.get(page.size() - 1).time().plusSeconds(1), span.to()),
                PAGE)) {
      for (Row row : page) {
        Set<String> signals = row.signals();
        signals.remove(SignalNames.GONE);
        if (signals.isEmpty()) {
          lines.add(row.time(), null, null, null);
        }
        for (String signal : signals) {
          lines.add(row.time(), signal, row.numbers().get(signal), row.texts().get(signal));
        }
      }
    }
  }

  @Override
  public void check(Asset asset, @Nullable Object[] cells) {
    if (cells[2] instanceof Double value && !Double.isFinite(value)) {
      throw new BadInputException("column \"value\": %s is not a number".formatted(value));
    }
    if (cells[1] == null && (cells[2] != null || cells[3] != null)) {
      throw new BadInputException("column \"signal\": it is empty, and the line has a value");
    }
    if (cells[0] instanceof Instant time && !asset.interval().start(time).equals(time)) {
      throw new BadInputException(
          "column \"time\": %s has one row every %s, and none at %s"
              .formatted(asset.id().asset(), Words.length(asset.interval().length()), time));
    }
  }

  @Override
  public @Nullable String signalOf(@Nullable Object[] cells) {
    return (String) cells[1];
  }

  @Override
  public StoredLine join(Asset asset, List<@Nullable Object[]> lines, SignalNames names) {
    Row row =
        new Row(
            (Instant) requireNonNull(lines.get(0)[0]),
            new LinkedHashMap<>(),
            new LinkedHashMap<>());
    for (@Nullable Object[] cells : lines) {
      if (cells[1] instanceof String signal) {
        if (cells[2] instanceof Double value) {
          row.numbers().put(signal, value);
        }
        if (cells[2] == null || cells[3] != null) {
          row.texts().put(signal, Objects.toString(cells[3], ""));
        }
      }
    }
    return new StoredLine()
        .put("asset_id", asset.key())
        .put("time", row.time().getEpochSecond())
        .put("numbers", row.numbers().size())
        .put("signal_values", PackedRow.pack(row, names));
  }

  @Override
  public boolean discardSome(long assetKey) {
    return db.execute(
            "DELETE FROM history WHERE asset_id = ? AND time IN (SELECT time FROM history WHERE"
                + " asset_id = ? LIMIT 2000)",
            assetKey,
            assetKey)
        > 0;
  }
}
