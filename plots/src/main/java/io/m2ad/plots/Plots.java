package io.m2ad.plots;

import io.m2ad.core.calibration.SignalPath;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.protocol.ScoredRow;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * An asset's scores and sensors as columns over one time axis. A null is a gap.
 *
 * @param part the time that one point stands for
 * @param times in seconds since 1970
 */
public record Plots(
    Duration interval,
    Duration part,
    List<Long> times,
    List<@Nullable Double> score,
    List<@Nullable Double> threshold,
    List<Curve> sensors,
    List<Mark> marks) {
  private static final MathContext DIGITS = new MathContext(7);
  private static final int DIGITS_OF_A_RANGE = 4;
  private static final int MOST_DIGITS = 15;

  /**
   * One sensor. {@code name} is its display name, or else its tag. {@code unit} is empty if it is
   * not known.
   *
   * @param low with {@code high}, the edges of its normal band, which moves with a level change;
   *     both are empty if no row has one
   */
  public record Curve(
      String signal,
      String name,
      String system,
      String unit,
      List<@Nullable Double> observed,
      List<@Nullable Double> expected,
      List<@Nullable Double> low,
      List<@Nullable Double> high) {}

  /** The rows are in order, one per {@code part} at most. Sensors are sorted by system and name. */
  public static Plots of(
      List<ScoredRow> rows,
      Duration part,
      AssetDefinition definition,
      Map<String, String> units,
      List<Mark> marks) {
    Duration interval = definition.intervalOrHour().length();
    // The worst rows of two neighbouring parts may be all but two parts apart.
    long farthest = 2 * part.toSeconds() - interval.toSeconds();
    List<Long> times = new ArrayList<>();
    List<Optional<ScoredRow>> points = new ArrayList<>();
    for (ScoredRow row : rows) {
      long time = row.time().getEpochSecond();
      if (!times.isEmpty() && time - times.get(times.size() - 1) > farthest) {
        times.add(times.get(times.size() - 1) + interval.toSeconds());
        points.add(Optional.empty());
      }
      times.add(time);
      points.add(Optional.of(row).filter(judged -> judged.quiet() == null));
    }
    List<Curve> sensors =
        rows.stream()
            .flatMap(row -> row.sensors().keySet().stream())
            .distinct()
            .map(
                signal -> {
                  List<Optional<ScoredRow.Sensor>> values =
                      points.stream()
                          .map(point -> point.map(row -> row.sensors().get(signal)))
                          .toList();
                  MathContext digits = digitsOf(values);
                  return new Curve(
                      signal,
                      Objects.requireNonNullElse(
                          definition.signal(signal).description().displayName(), signal),
                      SignalPath.of(
                              Objects.requireNonNullElse(definition.signal(signal).as(), signal))
                          .system(),
                      units.getOrDefault(signal, ""),
                      column(values, ScoredRow.Sensor::observed, digits),
                      column(values, ScoredRow.Sensor::expected, digits),
                      edge(values, -1, digits),
                      edge(values, 1, digits));
                })
            .sorted(Comparator.comparing(Curve::system).thenComparing(Curve::signal))
            .toList();
    return new Plots(
        interval,
        part,
        times,
        column(points, ScoredRow::score, DIGITS),
        column(points, ScoredRow::threshold, DIGITS),
        sensors,
        marks);
  }

  /** A large value that changes little needs more of them. */
  private static MathContext digitsOf(List<Optional<ScoredRow.Sensor>> values) {
    DoubleSummaryStatistics readings =
        values.stream()
            .flatMap(Optional::stream)
            .mapToDouble(ScoredRow.Sensor::observed)
            .summaryStatistics();
    double range = readings.getMax() - readings.getMin();
    double needed =
        range > 0
            ? Math.ceil(Math.log10(Math.abs(readings.getAverage()) / range)) + DIGITS_OF_A_RANGE
            : 0;
    return needed > DIGITS.getPrecision()
        ? new MathContext((int) Math.min(MOST_DIGITS, needed))
        : DIGITS;
  }

  private static List<@Nullable Double> edge(
      List<Optional<ScoredRow.Sensor>> values, int side, MathContext digits) {
    List<Optional<Double>> edges =
        values.stream()
            .map(
                value ->
                    value
                        .flatMap(
                            sensor ->
                                Optional.ofNullable(sensor.band())
                                    .map(
                                        band ->
                                            sensor.expected()
                                                + sensor.baselineOffset()
                                                + side * band))
                        .filter(Double::isFinite))
            .toList();
    return edges.stream().allMatch(Optional::isEmpty)
        ? List.of()
        : column(edges, Double::doubleValue, digits);
  }

  private static <T> List<@Nullable Double> column(
      List<Optional<T>> points, ToDoubleFunction<T> value, MathContext digits) {
    List<@Nullable Double> column = new ArrayList<>(points.size());
    points.forEach(
        point ->
            column.add(
                point
                    .map(known -> new BigDecimal(value.applyAsDouble(known), digits).doubleValue())
                    .orElse(null)));
    return column;
  }
}
