package io.m2ad.control.history;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Where;
import io.m2ad.core.series.TimeRange;
import io.m2ad.protocol.ScoredRow;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jdbi.v3.core.result.ResultIterable;
import org.jspecify.annotations.Nullable;

/** Reads the scores of the rows in which a machine ran. Lists are oldest first. */
@Singleton
public final class RunningScores {
  private static final String RUNS =
      "quiet IS NULL AND (mode IS NULL OR mode NOT IN ('stopped', 'starting'))";

  private static final String LEVELS =
      "SELECT time, score / NULLIF(threshold, 0) AS level, quiet, CASE WHEN %s THEN 1 ELSE 0 END AS runs FROM scores"
          .formatted(RUNS);

  /** A back-test or a correction may put running rows into a known rest. */
  private static final Duration REST_KNOWN_FOR = Duration.ofMinutes(10);

  private final Database db;
  private final ScoreLists scoreLists;
  private final Clock clock;

  /** By the asset's key. A rest may last for months of rows, and an index would slow intake. */
  private final Map<Long, Rest> rests = new ConcurrentHashMap<>();

  private record Rest(@Nullable Instant lastRun, Instant until, Instant found) {}

  /** What the machine did in a row. */
  public enum Activity {
    RUNNING,
    /** Stopped, starting, or off by the asset's rule. */
    RESTING,
    /** In maintenance, or paused. */
    NOT_JUDGED
  }

  /** A row's score over its threshold. */
  public record Level(Instant time, double level, Activity activity) {}

  RunningScores(Database db, ScoreLists scoreLists, Clock clock) {
    this.db = db;
    this.scoreLists = scoreLists;
    this.clock = clock;
  }

  /** The newest scored row, whatever the machine did. */
  public Optional<Level> newest(Asset asset) {
    return levels(ScoreLists.within(asset, TimeRange.ALWAYS, "time DESC"), 1).stream().findFirst();
  }

  /** The time of the newest running row, given the {@link #newest} row. */
  public Optional<Instant> lastRun(Asset asset, Level newest) {
    if (newest.activity == Activity.RUNNING) {
      rests.remove(asset.key());
      return Optional.of(newest.time);
    }
    Instant now = clock.instant();
    Rest known =
        Optional.ofNullable(rests.get(asset.key()))
            .filter(rest -> now.isBefore(rest.found.plus(REST_KNOWN_FOR)))
            .filter(rest -> !rest.until.isAfter(newest.time))
            .orElse(new Rest(null, Instant.MIN, now));
    Optional<Instant> last =
        lastLevels(asset, new TimeRange(known.until, Instant.MAX), 1).stream()
            .map(Level::time)
            .findFirst()
            .or(() -> Optional.ofNullable(known.lastRun));
    rests.put(asset.key(), new Rest(last.orElse(null), newest.time, known.found));
    return last;
  }

  public List<Level> lastLevels(Asset asset, TimeRange span, int most) {
    return reversed(levels(ScoreLists.within(asset, span, "time DESC").and(RUNS), most));
  }

  /** Every scored row of a span, also those of a rest. */
  public void eachLevel(Asset asset, TimeRange span, Consumer<Level> take) {
    select(ScoreLists.within(asset, span, "time"), Integer.MAX_VALUE).forEach(take);
  }

  public List<ScoredRow> first(Asset asset, TimeRange span, int most) {
    return scoreLists.rows(asset, ScoreLists.within(asset, span, "time").and(RUNS), most);
  }

  public List<ScoredRow> last(Asset asset, TimeRange span, int most) {
    return reversed(
        scoreLists.rows(asset, ScoreLists.within(asset, span, "time DESC").and(RUNS), most));
  }

  /** The first from each of some rising times up to the next, and any at the last of them. */
  public List<ScoredRow> at(Asset asset, List<Instant> times) {
    String first =
        "(SELECT time FROM scores WHERE asset_id = ? AND time >= ? AND time < ? AND %s ORDER BY time LIMIT 1)"
            .formatted(RUNS);
    Object[] values =
        IntStream.range(0, times.size())
            .mapToObj(
                i ->
                    List.of(
                        asset.key(),
                        times.get(i).getEpochSecond(),
                        i + 1 < times.size()
                            ? times.get(i + 1).getEpochSecond()
                            : times.get(i).getEpochSecond() + 1))
            .flatMap(List::stream)
            .toArray();
    return scoreLists.rows(
        asset,
        new Where("time")
            .equal("asset_id", asset.key())
            .and(
                "time IN (%s)"
                    .formatted(String.join(", ", Collections.nCopies(times.size(), first))),
                values),
        times.size());
  }

  private List<Level> levels(Where where, int most) {
    return select(where, most).list();
  }

  private ResultIterable<Level> select(Where where, int most) {
    return where
        .select(db, LEVELS, most)
        .map(
            (row, context) -> {
              String quiet = row.getString("quiet");
              return new Level(
                  Columns.rowTime(row, "time"),
                  row.getDouble("level"),
                  row.getInt("runs") > 0
                      ? Activity.RUNNING
                      : quiet == null || quiet.equals("off")
                          ? Activity.RESTING
                          : Activity.NOT_JUDGED);
            });
  }

  private static <T> List<T> reversed(List<T> items) {
    List<T> copy = new ArrayList<>(items);
    Collections.reverse(copy);
    return copy;
  }
}
