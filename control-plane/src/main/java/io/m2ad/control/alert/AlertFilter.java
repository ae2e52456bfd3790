package io.m2ad.control.alert;

import io.m2ad.control.platform.store.Where;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.Fields;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses alerts. What is null takes all.
 *
 * @param span that of an alert's start
 */
public record AlertFilter(
    TimeRange span,
    @Nullable String kind,
    @Nullable String state,
    @Nullable Boolean acknowledged,
    @Nullable Priority leastPriority,
    @Nullable Boolean snoozed,
    @Nullable String assignedTo,
    @Nullable Boolean shared) {
  /** Without the alerts of shared changes, unless it asks for them or for a person's own. */
  public AlertFilter withSharedSummedUp() {
    return shared != null || assignedTo != null
        ? this
        : new AlertFilter(span, kind, state, acknowledged, leastPriority, snoozed, null, false);
  }

  /** The kinds of alert, as {@link Fields#spelling} spells them. */
  public enum Kind {
    ANOMALY,
    DATA_QUALITY
  }

  public static final List<String> KINDS = Stream.of(Kind.values()).map(Fields::spelling).toList();

  Where narrow(Where where) {
    if (!span.equals(TimeRange.ALWAYS)) {
      where.and(
          "position >= ? AND position < ?",
          Alerts.TYPES * span.from().getEpochSecond(),
          Alerts.TYPES * span.to().getEpochSecond());
    }
    if (acknowledged != null) {
      where.and(acknowledged ? "acknowledged_at IS NOT NULL" : "acknowledged_at IS NULL");
    }
    if (leastPriority != null) {
      where.and("priority >= ?", leastPriority.number());
    }
    if (snoozed != null) {
      where.and(snoozed ? "snoozed_by IS NOT NULL" : "snoozed_by IS NULL");
    }
    if (shared != null) {
      where.and(shared ? "shared_by IS NOT NULL" : "shared_by IS NULL");
    }
    if (assignedTo != null) {
      where.and("LOWER(assigned_to) = LOWER(?)", assignedTo);
    }
    return where.equal("kind", kind).equal("state", state);
  }
}
