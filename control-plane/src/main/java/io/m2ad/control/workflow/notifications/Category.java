package io.m2ad.control.workflow.notifications;

import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.protocol.Alert;
import java.time.Duration;
import java.time.Instant;

/** The alerts of a site are summed up by sort, so that a flood of one sort holds up no other. */
enum Category {
  ANOMALY(5, 20, Duration.ofMinutes(1)),
  DATA_QUALITY(3, 6, Duration.ofMinutes(5)),
  /** Alerts on rows that are long past, as from a backlog. */
  REPLAY(4, 4, Duration.ofMinutes(5)),
  /** Each is a message from the start, and none is summed up. */
  BULLETIN(0, 0, Duration.ZERO);

  /** What a row may take to be scored, beyond the rows that the alert itself waits for. */
  private static final int USUAL_ROWS = 6;

  private static final Duration USUAL_DELAY = Duration.ofHours(1);

  /** So many at once are still sent one by one. */
  final int burst;

  /** The same, within {@link Bundling#SPAN}. */
  final int budget;

  /** Between messages, beyond either. */
  @SuppressWarnings("ImmutableEnumChecker")
  final Duration pause;

  Category(int burst, int budget, Duration pause) {
    this.burst = burst;
    this.budget = budget;
    this.pause = pause;
  }

  static Category of(Alert alert, AssetDefinition definition, Instant now) {
    if (alert.problem() != null) {
      return DATA_QUALITY;
    }
    Instant end = alert.end();
    Instant live =
        (end == null ? alert.peak() : end)
            .plus(
                definition
                    .intervalOrHour()
                    .times(USUAL_ROWS + (end == null ? 0L : definition.resolveAfter())))
            .plus(USUAL_DELAY);
    return now.isAfter(live) ? REPLAY : ANOMALY;
  }
}
