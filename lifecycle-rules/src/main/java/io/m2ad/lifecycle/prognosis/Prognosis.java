package io.m2ad.lifecycle.prognosis;

import io.m2ad.core.model.Score;
import io.m2ad.core.settings.SignalLimits;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says when the sensors of a firing alert will reach their limits. */
public final class Prognosis {
  /** No rows are looked at beyond so many of the newest. */
  private static final int MOST_ROWS = 200_000;

  private static final int MOST_READ = 2000;

  /** Wear begins before its alert. So many rows, and twice the alert's, show where. */
  private static final int ROWS_BEFORE = 800;

  /** A sensor with a smaller share of the newest flagged rows has no part in the alert. */
  private static final double LEADING_SHARE = 0.1;

  private static final int NEWEST_FLAGGED = 24;

  private record Limit(String name, @Nullable Double value) {}

  private Prognosis() {}

  /** How many of the newest rows are looked at, for an alert of so many. */
  public static int rowsNeeded(long alertRows) {
    return (int) Math.min(MOST_ROWS, 3 * Math.max(0, alertRows) + ROWS_BEFORE);
  }

  /**
   * Chooses the rows that {@link #of} needs, oldest first.
   *
   * @param scored the times of the asset's scores until now, oldest first
   * @param start the alert's
   */
  public static List<Instant> rowsToRead(List<Instant> scored, Instant start) {
    long own = scored.stream().filter(time -> !time.isBefore(start)).count();
    int span = Math.min(scored.size(), rowsNeeded(own));
    int step = 1 + (span - 1) / MOST_READ;
    List<Instant> chosen = new ArrayList<>();
    for (int back = 1; back <= span; back += step) {
      chosen.add(scored.get(scored.size() - back));
    }
    Collections.reverse(chosen);
    return chosen;
  }

  /**
   * For the sensor that will be there first. Empty if none has both a limit ahead of it and a trend
   * that bears a date.
   *
   * @param rows oldest first
   * @param limits by signal
   */
  public static Optional<TimeToLimit> of(
      List<Score> rows, Instant start, Map<String, SignalLimits> limits) {
    List<String> leading = leadingSensors(rows, start);
    return limits.entrySet().stream()
        .filter(signal -> leading.contains(signal.getKey()))
        .flatMap(signal -> of(rows, start, signal.getKey(), signal.getValue()).stream())
        .min(Comparator.comparing(TimeToLimit::earliest).thenComparing(TimeToLimit::signal));
  }

  /** The trip limit says how long there is. The warning limit stands in where that has no date. */
  private static Optional<TimeToLimit> of(
      List<Score> rows, Instant start, String signal, SignalLimits limits) {
    Readings readings = Readings.of(rows, signal, start);
    Stream<Limit> ahead =
        readings.sign() > 0
            ? Stream.of(
                new Limit("tripAbove", limits.tripAbove()),
                new Limit("warningAbove", limits.warningAbove()))
            : Stream.of(
                new Limit("tripBelow", limits.tripBelow()),
                new Limit("warningBelow", limits.warningBelow()));
    return Growth.in(readings)
        .map(growth -> new Projection(readings, growth))
        .flatMap(
            projection ->
                ahead
                    .flatMap(limit -> dated(limit, signal, readings, projection).stream())
                    .findFirst());
  }

  private static Optional<TimeToLimit> dated(
      Limit limit, String signal, Readings readings, Projection projection) {
    Double value = limit.value;
    return value == null
        ? Optional.empty()
        : projection
            .reaching(readings.sign() * value)
            .map(
                range ->
                    new TimeToLimit(
                        range.earliest(),
                        range.latest(),
                        signal,
                        limit.name,
                        value,
                        readings.newest()));
  }

  private static List<String> leadingSensors(List<Score> rows, Instant start) {
    List<Score> flagged =
        rows.stream().filter(row -> row.anomalous() && !row.time().isBefore(start)).toList();
    List<Score> newest =
        flagged.subList(Math.max(0, flagged.size() - NEWEST_FLAGGED), flagged.size());
    Map<String, Double> shares = new HashMap<>();
    for (Score row : newest) {
      row.sensors().forEach(sensor -> shares.merge(sensor.signal(), sensor.share(), Double::sum));
    }
    shares.values().removeIf(share -> share < LEADING_SHARE * newest.size());
    return List.copyOf(shares.keySet());
  }
}
