package io.m2ad.lifecycle.diagnosis;

import io.m2ad.core.series.Interval;
import io.m2ad.lifecycle.diagnosis.Observation.Reading;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;

/**
 * Hourly scores of a bearing and its oil, which follow one load. An alert begins at {@link #START}.
 */
record Gearbox(List<Observation> rows) {
  static final int START = 400;
  static final DoubleBinaryOperator WELL = (hour, healthy) -> healthy;

  /** Each fault takes the hours since the start, which may be negative, and the healthy reading. */
  static Gearbox of(int hours, DoubleBinaryOperator bearing, DoubleBinaryOperator oil) {
    Random noise = new Random(1);
    List<Observation> rows = new ArrayList<>();
    for (int t = 0; t <= START + hours; t++) {
      double load = 5 * Math.sin(t / 4.0);
      double first = bearing.applyAsDouble(t - START, 60 + load + 0.3 * noise.nextGaussian());
      double second = oil.applyAsDouble(t - START, 45 + load + 0.3 * noise.nextGaussian());
      double one = Math.abs(first - 60 - load);
      double share = one / (one + Math.abs(second - 45 - load));
      rows.add(
          new Observation(
              hour(t),
              Map.of(
                  "bearing", new Reading(first, 60 + load, 1, share),
                  "oil", new Reading(second, 45 + load, 1, 1 - share))));
    }
    return new Gearbox(rows);
  }

  static Instant hour(int index) {
    return Instant.EPOCH.plus(Duration.ofDays(365)).plus(Duration.ofHours(index));
  }

  Evidence evidence() {
    int end = rows.size();
    List<Instant> probes = ErrorTrend.probes(hour(START), hour(end - 1), Interval.HOUR);
    return new Evidence(
        "bearing",
        hour(START),
        rows.subList(START - Evidence.ROWS_BEFORE, START),
        rows.subList(START, Math.min(end, START + Evidence.ROWS)),
        rows.subList(end - Evidence.ROWS, end),
        rows.stream().filter(row -> probes.contains(row.time())).toList());
  }
}
