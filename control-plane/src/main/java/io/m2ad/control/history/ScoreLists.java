package io.m2ad.control.history;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.SignalCatalog;
import io.m2ad.control.asset.SignalNames;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Where;
import io.m2ad.core.series.TimeRange;
import io.m2ad.plots.WorstPerPart;
import io.m2ad.protocol.ScoredRow;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Reads an asset's scores for people. */
@Singleton
public final class ScoreLists {
  private final Database db;
  private final SignalCatalog signalCatalog;

  public ScoreLists(Database db, SignalCatalog signalCatalog) {
    this.db = db;
    this.signalCatalog = signalCatalog;
  }

  /** From the first scored row of a span to just after its last. */
  public Optional<TimeRange> extent(Asset asset, TimeRange span) {
    Function<String, Optional<Instant>> end =
        order ->
            within(asset, span, order)
                .select(db, "SELECT time FROM scores", 1)
                .map((row, context) -> Columns.rowTime(row, "time"))
                .findOne();
    return end.apply("time")
        .flatMap(
            first ->
                end.apply("time DESC")
                    .map(last -> new TimeRange(first, asset.interval().next(last))));
  }

  /** For each day that has scores, from the first to a second after the last. In order. */
  public List<TimeRange> scoredDays(Asset asset) {
    return db.select(
            "SELECT MIN(time) AS earliest, MAX(time) AS latest FROM scores WHERE asset_id = ? GROUP"
                + " BY time / 86400 ORDER BY earliest",
            asset.key())
        .map(
            (row, context) ->
                new TimeRange(
                    Columns.rowTime(row, "earliest"),
                    Columns.rowTime(row, "latest").plusSeconds(1)))
        .list();
  }

  public List<ScoredRow> oldest(Asset asset, TimeRange span, int most) {
    return rows(asset, within(asset, span, "time"), most);
  }

  /** Those of some rows, oldest first. */
  public List<ScoredRow> at(Asset asset, List<Instant> times) {
    return times.isEmpty()
        ? List.of()
        : rows(
            asset,
            new Where("time")
                .equal("asset_id", asset.key())
                .among("time", times.stream().map(Instant::getEpochSecond).toList()),
            times.size());
  }

  public Optional<ScoredRow> newest(Asset asset) {
    return rows(asset, within(asset, TimeRange.ALWAYS, "time DESC"), 1).stream().findFirst();
  }

  /** Some rows of a span, which are the worst of their parts. */
  public record Thinned(List<ScoredRow> rows, Duration part) {}

  /** The rows' sensors are most of their size, and are read only for those that are kept. */
  public Thinned worstPerPart(Asset asset, TimeRange span, int parts) {
    WorstPerPart<Long> worst =
        new WorstPerPart<>(
            extent(asset, span).orElse(new TimeRange(Instant.EPOCH, Instant.EPOCH)),
            asset.interval(),
            parts);
    within(asset, span, "time")
        .select(db, "SELECT time, score / threshold AS level FROM scores", Integer.MAX_VALUE)
        .map((row, context) -> Map.entry(row.getLong("time"), row.getDouble("level")))
        .forEach(
            row -> worst.offer(Instant.ofEpochSecond(row.getKey()), row.getValue(), row::getKey));
    List<Long> times = worst.kept();
    return new Thinned(
        times.isEmpty()
            ? List.of()
            : rows(
                asset,
                new Where("time").equal("asset_id", asset.key()).among("time", times),
                parts),
        worst.part());
  }

  /** The highest score of a span's judged rows, over its threshold. */
  public Optional<Double> highestLevel(Asset asset, TimeRange span) {
    return within(asset, span, "1")
        .and("quiet IS NULL")
        .select(db, "SELECT MAX(score / threshold) FROM scores", 1)
        .mapTo(Double.class)
        .findOne();
  }

  /** The newest scores over their thresholds, oldest first. */
  public List<Double> newestLevels(Asset asset, int most) {
    List<Double> levels =
        new ArrayList<>(
            within(asset, TimeRange.ALWAYS, "time DESC")
                .select(db, "SELECT score / threshold FROM scores", most)
                .mapTo(Double.class)
                .list());
    Collections.reverse(levels);
    return levels;
  }

  static Where within(Asset asset, TimeRange span, String order) {
    return new Where(order)
        .equal("asset_id", asset.key())
        .and("time >= ? AND time < ?", span.from().getEpochSecond(), span.to().getEpochSecond());
  }

  /** Each asset's newest score over its threshold, by its key; 0 if it has none. */
  public Map<Long, Double> newestLevelOfAll() {
    return db.select(
            "SELECT id, (SELECT score / threshold FROM scores WHERE asset_id = assets.id ORDER BY"
                + " time DESC LIMIT 1) FROM assets")
        .map((row, context) -> Map.entry(row.getLong(1), row.getDouble(2)))
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  List<ScoredRow> rows(Asset asset, Where where, int most) {
    return db.read(() -> read(asset, where, most));
  }

  private List<ScoredRow> read(Asset asset, Where where, int most) {
    SignalNames names = signalCatalog.of(asset);
    return where
        .select(db, "SELECT * FROM scores", most)
        .map(
            (row, context) ->
                new ScoredRow(
                    asset.id().site(),
                    asset.id().asset(),
                    Columns.rowTime(row, "time"),
                    row.getDouble("score"),
                    row.getDouble("threshold"),
                    row.getDouble("p_value"),
                    row.getBoolean("anomalous"),
                    row.getInt("model_version"),
                    row.getString("quiet"),
                    row.getBoolean("back_tested"),
                    PackedSensors.unpack(row.getBytes("sensors"), names),
                    row.getString("mode"),
                    row.getString("unseen") == null ? null : Columns.texts(row, "unseen")))
        .list();
  }
}
