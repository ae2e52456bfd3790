package io.m2ad.lifecycle.diagnosis;

import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/**
 * The rows by which an alert is judged. All are rows in which the machine ran, oldest first, and
 * there are no more for a long alert than for a short one.
 *
 * @param signal the sensor that leads the alert
 * @param before the last {@link #ROWS_BEFORE} before the alert
 * @param first its first {@link #ROWS}
 * @param newest the last {@link #ROWS} up to now or to its end, which may begin before it
 * @param probed those at {@link ErrorTrend#probes}
 */
public record Evidence(
    String signal,
    Instant start,
    List<Observation> before,
    List<Observation> first,
    List<Observation> newest,
    List<Observation> probed) {
  public static final int ROWS_BEFORE = 72;
  public static final int ROWS = 36;

  /** Its beginning, with what led up to it. */
  List<Observation> onset() {
    return withSignal(Stream.concat(before.stream(), first.stream()));
  }

  /** The newest of its own rows. */
  List<Observation> lately() {
    return withSignal(newest.stream().filter(row -> !row.time().isBefore(start)));
  }

  List<Observation> withSignal(Stream<Observation> rows) {
    return rows.filter(row -> row.sensors().containsKey(signal)).toList();
  }
}
