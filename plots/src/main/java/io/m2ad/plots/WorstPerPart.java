package io.m2ad.plots;

import io.m2ad.core.series.Interval;
import io.m2ad.core.series.TimeRange;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * Thins rows for a long span, and loses no peak: of each equal part of the span, it keeps the row
 * that is highest against its threshold.
 */
public final class WorstPerPart<T> {
  private final long from;
  private final long seconds;
  private final List<T> kept = new ArrayList<>();
  private long current = Long.MIN_VALUE;
  private double worst;

  /** A part is a whole number of rows, so a span that has no more rows than parts keeps all. */
  public WorstPerPart(TimeRange span, Interval interval, int parts) {
    long row = interval.length().toSeconds();
    this.from = span.from().getEpochSecond();
    this.seconds =
        row * Math.max(1, -Math.floorDiv(from - span.to().getEpochSecond(), row * parts));
  }

  /** In order of time. */
  public void offer(Instant time, double level, Supplier<T> row) {
    long part = Math.floorDiv(time.getEpochSecond() - from, seconds);
    if (part != current) {
      kept.add(row.get());
    } else if (level > worst) {
      kept.set(kept.size() - 1, row.get());
    } else {
      return;
    }
    current = part;
    worst = level;
  }

  public List<T> kept() {
    return List.copyOf(kept);
  }

  public Duration part() {
    return Duration.ofSeconds(seconds);
  }
}
