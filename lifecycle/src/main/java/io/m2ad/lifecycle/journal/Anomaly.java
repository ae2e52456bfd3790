package io.m2ad.lifecycle.journal;

import io.m2ad.core.series.TimeRange;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An alert's episode.
 *
 * @param end its last flagged row; null while it is firing
 * @param recovered whether it ended with its sensors back where they were
 */
public record Anomaly(
    Instant start,
    @Nullable Instant end,
    boolean recovered,
    List<String> signals,
    @Nullable Feedback feedback) {
  public boolean isFiring() {
    return end == null;
  }

  public boolean isFault() {
    return feedback == Feedback.FAULT;
  }

  public boolean isMarkedNormal() {
    return feedback != null && !isFault();
  }

  public TimeRange rows() {
    return new TimeRange(start, end == null ? Instant.MAX : end.plusSeconds(1));
  }
}
