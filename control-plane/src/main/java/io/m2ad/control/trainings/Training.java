package io.m2ad.control.trainings;

import io.m2ad.control.history.Span;
import io.m2ad.core.settings.AssetDefinition;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One training, from its request to its end.
 *
 * @param cause {@code request} or {@code enough-rows}
 * @param rows how many its span held when it was queued
 * @param attempts how often it was started and not put back in good order
 */
public record Training(
    long id,
    long assetKey,
    State state,
    String cause,
    AssetDefinition definition,
    Span span,
    int rows,
    int attempts,
    Instant requestedAt,
    @Nullable Instant finishedAt,
    @Nullable String error,
    @Nullable Integer modelVersion) {
  /** Its stage. */
  public enum State {
    QUEUED,
    RUNNING,
    SUCCEEDED,
    FAILED
  }

  public boolean isOpen() {
    return state == State.QUEUED || state == State.RUNNING;
  }
}
