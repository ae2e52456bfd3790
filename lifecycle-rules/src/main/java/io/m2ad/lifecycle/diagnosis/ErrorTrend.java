package io.m2ad.lifecycle.diagnosis;

import io.m2ad.core.series.Interval;
import io.m2ad.lifecycle.diagnosis.Observation.Reading;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * How a sensor's distance from its expected value has moved, up to its newest row.
 *
 * @param since the row from which it has moved so
 * @param gradual whether it came to its present level by degrees, and not at once
 */
public record ErrorTrend(Way way, Instant since, boolean gradual) {
  private static final int PROBES = 96;

  /** A change is often older than its alert. */
  private static final int LEAST_ROWS_BEFORE = 336;

  private static final int LEAST_ROWS = 8;
  private static final int QUARTERS = 4;

  /** Each quarter of a steady change adds this share of it. A jump leaves some with none. */
  private static final double LEAST_PART = 0.12;

  /** A change has stopped if it has been flat for this share of its time. */
  private static final double PLATEAU = 0.25;

  /** Of the reading against its expected value. */
  public enum Way {
    RISING,
    FALLING,
    STEADY
  }

  /** Whether it takes a sensor with this error further from its expected value. */
  public boolean widens(double error) {
    return way == (error > 0 ? Way.RISING : Way.FALLING);
  }

  /**
   * Evenly spaced times, from well before an alert up to its newest row. The first running row at
   * or after each is enough for {@link #of}, however long the alert is.
   */
  public static List<Instant> probes(Instant start, Instant newest, Interval interval) {
    long rows = Math.max(0, Duration.between(start, newest).dividedBy(interval.length()));
    long all = rows + Math.max(LEAST_ROWS_BEFORE, 2 * rows);
    return LongStream.range(0, PROBES)
        .mapToObj(i -> newest.minus(interval.times(all * (PROBES - 1 - i) / (PROBES - 1))))
        .toList();
  }

  /**
   * Empty if the rows show none, or if the expected value is a forecast, which follows a trend.
   *
   * @param probed rows at the {@link #probes}, oldest first
   * @param newest the newest rows without a gap, which show a change that is too young for those
   */
  public static Optional<ErrorTrend> of(
      String signal, List<Observation> probed, List<Observation> newest) {
    Optional<ErrorTrend> lately = in(signal, newest);
    Optional<ErrorTrend> overall = in(signal, probed);
    boolean turned =
        lately.isPresent()
            && lately.get().way != Way.STEADY
            && overall.filter(trend -> trend.way == lately.get().way).isEmpty();
    return turned || overall.isEmpty() ? lately : overall;
  }

  private static Optional<ErrorTrend> in(String signal, List<Observation> all) {
    List<Observation> rows = all.stream().filter(row -> isEstimated(signal, row)).toList();
    if (rows.size() < LEAST_ROWS) {
      return Optional.empty();
    }
    Trace trace = Trace.of(signal, rows);
    double band = trace.band();
    double[] errors = smoothed(trace.readings().stream().mapToDouble(Reading::error).toArray());
    int end = errors.length;
    for (int from = 0; from <= end - LEAST_ROWS; from++) {
      double change = steadyChange(errors, from, band);
      if (change != 0) {
        Ramp ramp = Ramp.fit(errors, Math.max(0, from - (end - from) / 2), change);
        boolean gradual = ramp.to - ramp.from >= LEAST_ROWS / 2;
        if (gradual && end - 1 - ramp.to <= PLATEAU * (end - 1 - ramp.from)) {
          return Optional.of(
              new ErrorTrend(
                  change > 0 ? Way.RISING : Way.FALLING, rows.get(ramp.from).time(), true));
        }
      }
    }
    return held(errors, band, rows);
  }

  private static boolean isEstimated(String signal, Observation row) {
    Reading reading = row.sensors().get(signal);
    return reading != null && reading.band() > 0;
  }

  /** Medians of three. */
  private static double[] smoothed(double[] errors) {
    return IntStream.range(0, errors.length)
        .map(i -> Math.max(0, Math.min(i - 1, errors.length - 3)))
        .mapToDouble(from -> median(errors, from, from + 3))
        .toArray();
  }

  /** The change over the rows from one on, if it goes one way and is no scatter; else 0. */
  private static double steadyChange(double[] errors, int from, double band) {
    int rows = errors.length - from;
    double[] levels = new double[QUARTERS];
    Arrays.setAll(
        levels, i -> median(errors, from + rows * i / QUARTERS, from + rows * (i + 1) / QUARTERS));
    double change = levels[QUARTERS - 1] - levels[0];
    // Few rows show a run by chance, so they must show a larger one.
    boolean steady =
        Math.abs(change) > band * Math.max(1, Math.sqrt(3.0 * LEAST_ROWS / rows))
            && IntStream.range(1, QUARTERS)
                .allMatch(i -> (levels[i] - levels[i - 1]) / change >= LEAST_PART)
            && (errors[errors.length - 1] - levels[QUARTERS - 1]) / change > -0.25;
    return steady ? change : 0;
  }

  /** Whether it stands outside its band, at about the level that it has had for a while. */
  private static Optional<ErrorTrend> held(double[] errors, double band, List<Observation> rows) {
    int end = errors.length;
    double level = median(errors, end - LEAST_ROWS, end);
    double leeway = Math.min(Math.abs(level) / 2, Math.max(band, Math.abs(level) / 10));
    int from = end;
    while (from > 0 && Math.abs(errors[from - 1] - level) <= leeway) {
      from--;
    }
    if (Math.abs(level) <= band || end - from < LEAST_ROWS) {
      return Optional.empty();
    }
    Ramp ramp = Ramp.fit(errors, 0, level);
    return Optional.of(
        new ErrorTrend(
            Way.STEADY,
            rows.get(Math.min(end - LEAST_ROWS, Math.max(from, ramp.to))).time(),
            ramp.to - ramp.from >= LEAST_ROWS));
  }

  private static double median(double[] values, int from, int to) {
    return Trace.median(Arrays.copyOfRange(values, from, to));
  }

  /** A line that is flat, changes evenly between two rows, and is flat again. */
  private record Ramp(int from, int to) {
    /** By least squares over the rows from {@code first} on, among those that go one way. */
    static Ramp fit(double[] errors, int first, double way) {
      int end = errors.length;
      double mean = Arrays.stream(errors, first, end).average().orElse(0);
      double[] after = new double[end + 1];
      for (int i = end - 1; i >= first; i--) {
        after[i] = after[i + 1] + errors[i] - mean;
      }
      Ramp best = new Ramp(first, first);
      double most = 0;
      for (int from = first; from < end - 1; from++) {
        double product = 0;
        double sum = 0;
        double squares = 0;
        for (int to = from + 1; to < end; to++) {
          // The shape is 0 up to "from", grows by 1 in each row up to "to", and then stays.
          double height = to - from;
          product += height * (errors[to] - mean);
          sum += height;
          squares += height * height;
          int later = end - 1 - to;
          double total = sum + later * height;
          double spread = squares + later * height * height - total * total / (end - first);
          double fit = Math.signum(way) * (product + height * after[to + 1]) / Math.sqrt(spread);
          if (fit > most) {
            most = fit;
            best = new Ramp(from, to);
          }
        }
      }
      return best;
    }
  }
}
