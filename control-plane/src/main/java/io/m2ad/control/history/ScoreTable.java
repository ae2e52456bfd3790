package io.m2ad.control.history;

import static io.m2ad.control.platform.archive.ArchiveColumn.flag;
import static io.m2ad.control.platform.archive.ArchiveColumn.integer;
import static io.m2ad.control.platform.archive.ArchiveColumn.json;
import static io.m2ad.control.platform.archive.ArchiveColumn.number;
import static io.m2ad.control.platform.archive.ArchiveColumn.rowTime;
import static io.m2ad.control.platform.archive.ArchiveColumn.text;

import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.SignalNames;
import io.m2ad.control.platform.archive.ArchiveColumn;
import io.m2ad.control.platform.archive.Lines;
import io.m2ad.control.platform.archive.StoredLine;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.core.BadInputException;
import io.m2ad.core.series.TimeRange;
import io.m2ad.protocol.ScoredRow;
import jakarta.inject.Singleton;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An asset's scores, with a line for each sensor of each scored row. The row's own columns are
 * repeated on each. A row that was not judged has one line, with no sensor.
 */
@Singleton
public final class ScoreTable implements SeriesTable {
  private static final List<ArchiveColumn> COLUMNS =
      List.of(
          rowTime("time"),
          text("sensor").optional(),
          number("observed").optional(),
          number("expected").optional(),
          number("share").optional(),
          number("error").optional(),
          number("band").optional(),
          number("baseline_offset").optional(),
          number("tolerance").optional(),
          number("score"),
          number("threshold"),
          number("p_value"),
          flag("anomalous"),
          integer("model_version"),
          flag("back_tested"),
          text("quiet").optional(),
          text("mode").optional(),
          json("unseen", new TypeReference<List<String>>() {}).optional());

  private static final int SENSOR = 1;
  private static final int OBSERVED = 2;
  private static final int EXPECTED = 3;
  private static final int SHARE = 4;
  private static final int ERROR = 5;
  private static final int BAND = 6;
  private static final int OFFSET = 7;
  private static final int TOLERANCE = 8;
  private static final int FIRST_OF_THE_ROW = 9;
  private static final ScoredRow.Sensor NONE =
      new ScoredRow.Sensor(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);

  private final Database db;
  private final ScoreLists scoreLists;

  ScoreTable(Database db, ScoreLists scoreLists) {
    this.db = db;
    this.scoreLists = scoreLists;
  }

  @Override
  public String name() {
    return "scores";
  }

  @Override
  public String stored() {
    return "scores";
  }

  @Override
  public List<ArchiveColumn> columns() {
    return COLUMNS;
  }

  @Override
  public void export(Asset asset, TimeRange span, Lines lines) {
    for (List<ScoredRow> page = scoreLists.oldest(asset, span, PAGE);
        !page.isEmpty();
        page =
            scoreLists.oldest(
                asset,
                new TimeRange(page.get(page.size() - 1).time().plusSeconds(1), span.to()),
                PAGE)) {
      for (ScoredRow row : page) {
        if (row.sensors().isEmpty()) {
          add(lines, row, null, NONE);
        }
        row.sensors().forEach((name, sensor) -> add(lines, row, name, sensor));
      }
    }
  }

  private static void add(
      Lines lines, ScoredRow row, @Nullable String name, ScoredRow.Sensor sensor) {
    lines.add(
        row.time(),
        name,
        cellOf(sensor.observed()),
        cellOf(sensor.expected()),
        cellOf(sensor.share()),
        cellOf(sensor.error()),
        sensor.band(),
        cellOf(sensor.baselineOffset()),
        cellOf(sensor.tolerance()),
        row.score(),
        row.threshold(),
        row.pValue(),
        row.anomalous(),
        (long) row.modelVersion(),
        row.backTested(),
        row.quiet(),
        row.mode(),
        row.unseen() == null ? null : Columns.toJson(row.unseen()));
  }

  private static @Nullable Double cellOf(double value) {
    return Double.isNaN(value) ? null : value;
  }

  private static double valueOf(@Nullable Object cell) {
    return cell instanceof Double value ? value : Double.NaN;
  }

  @Override
  public void check(Asset asset, @Nullable Object[] cells) {
    for (int i = FIRST_OF_THE_ROW; i < cells.length; i++) {
      var unused = COLUMNS.get(i).valueOf(cells[i]);
    }
    if (cells[SENSOR] == null && cells[OBSERVED] != null) {
      throw new BadInputException("column \"sensor\": it is empty, and the line has a value");
    }
  }

  @Override
  public @Nullable String signalOf(@Nullable Object[] cells) {
    return (String) cells[SENSOR];
  }

  @Override
  public StoredLine join(Asset asset, List<@Nullable Object[]> lines, SignalNames names) {
    Map<String, ScoredRow.Sensor> sensors = new LinkedHashMap<>();
    for (@Nullable Object[] cells : lines) {
      if (cells[SENSOR] instanceof String name) {
        sensors.put(
            name,
            new ScoredRow.Sensor(
                valueOf(cells[OBSERVED]),
                valueOf(cells[EXPECTED]),
                valueOf(cells[ERROR]),
                valueOf(cells[OFFSET]),
                valueOf(cells[TOLERANCE]),
                valueOf(cells[SHARE]),
                (Double) cells[BAND],
                null));
      }
    }
    @Nullable Object[] first = lines.get(0);
    StoredLine line =
        new StoredLine()
            .put("asset_id", asset.key())
            .put("time", COLUMNS.get(0).valueOf(first[0]))
            .put("sensors", PackedSensors.pack(sensors, names));
    for (int i = FIRST_OF_THE_ROW; i < first.length; i++) {
      line.put(COLUMNS.get(i).stored(), first[i]);
    }
    return line;
  }

  @Override
  public boolean discardSome(long assetKey) {
    return db.execute(
            "DELETE FROM scores WHERE asset_id = ? AND time IN (SELECT time FROM scores WHERE"
                + " asset_id = ? LIMIT 2000)",
            assetKey,
            assetKey)
        > 0;
  }
}
