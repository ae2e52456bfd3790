package io.m2ad.lifecycle.retraining;

import io.m2ad.lifecycle.journal.Anomaly;
import io.m2ad.lifecycle.journal.Journal;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One of an asset's models.
 *
 * @param comparison with the model that was in use when it was trained; null if none was
 */
public record Version(
    int number, State state, Cause cause, Regime regime, @Nullable Comparison comparison) {
  /**
   * The start of an alert that it has learnt as normal, and that has since been marked as a fault.
   */
  public Optional<Instant> faultLearnt(Journal journal) {
    return journal.anomalies().stream()
        .filter(Anomaly::isFault)
        .map(Anomaly::start)
        .filter(start -> comparison != null && comparison.alertsLearnt().contains(start))
        .findFirst();
  }

  /** Where it stands. */
  public enum State {
    /** Just trained, and not yet decided on. */
    CANDIDATE,
    PROPOSED,
    REJECTED,
    IN_USE,
    RETIRED
  }
}
