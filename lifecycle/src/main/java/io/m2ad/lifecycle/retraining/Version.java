package io.m2ad.lifecycle.retraining;

import org.jspecify.annotations.Nullable;

/**
 * One of an asset's models.
 *
 * @param comparison with the model that was in use when it was trained; null if none was
 */
public record Version(
    int number, State state, Cause cause, Regime regime, @Nullable Comparison comparison) {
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
