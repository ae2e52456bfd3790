package io.m2ad.plots;

import io.m2ad.core.series.Interval;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.Alert;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something that is shown along the time axis.
 *
 * @param to equal to {@code from} for a moment; null for what has not ended
 */
public record Mark(String kind, Instant from, @Nullable Instant to, String label) {
  /** Each has its own look. */
  public enum Kind {
    ALERT,
    DROPOUT,
    LEVEL_CHANGE,
    MAINTENANCE,
    MODEL
  }

  public static Mark at(Kind kind, Instant time, String label) {
    return over(kind, time, time, label);
  }

  public static Mark over(Kind kind, Instant from, @Nullable Instant to, String label) {
    return new Mark(Fields.spelling(kind), from, to, label);
  }

  public static Mark levelChange(String signal, Instant time) {
    return at(Kind.LEVEL_CHANGE, time, signal + " is taken as normal at a new level");
  }

  /**
   * An alert that ended in a level change shows that too, as the job tells only of those in force.
   */
  public static List<Mark> of(Alert alert, Interval interval) {
    Instant end = alert.end() == null ? null : interval.next(alert.end());
    if (alert.problem() != null) {
      return List.of(over(Kind.DROPOUT, alert.start(), end, alert.problem().detail()));
    }
    Mark mark =
        over(
            Kind.ALERT,
            alert.start(),
            end,
            "alert"
                + alert.topSensors().stream()
                    .findFirst()
                    .map(top -> " on " + top.signal())
                    .orElse(""));
    return end != null && Alert.LEVEL_CHANGE.equals(alert.reason())
        ? List.of(
            mark, at(Kind.LEVEL_CHANGE, end, "the alert ends, as its new level is taken as normal"))
        : List.of(mark);
  }

  public boolean touches(TimeRange span) {
    return from.isBefore(span.to()) && (to == null || !to.isBefore(span.from()));
  }
}
