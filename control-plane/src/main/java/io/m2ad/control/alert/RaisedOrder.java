package io.m2ad.control.alert;

import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The work order that was raised from an alert. */
@Schema(name = "RaisedOrder")
public record RaisedOrder(
    @Schema(
            enumeration = {"sending", "failed", "unconfirmed", "open", "closed"},
            description =
                "failed: no order was made; unconfirmed: one may have been, and no answer said so")
        String state,
    @Schema(description = "In the maintenance system") @Nullable String number,
    @Schema(description = "Sent as Idempotency-Key, and the same in every attempt") String key,
    @Schema(description = "Why it failed, is unconfirmed or has no number") @Nullable String error,
    String raisedBy,
    Instant raisedAt,
    @Nullable Instant closedAt,
    @Nullable Closing closing) {
  public static final String SENDING = "sending";
  public static final String FAILED = "failed";
  public static final String UNCONFIRMED = "unconfirmed";
  public static final String OPEN = "open";
  public static final String CLOSED = "closed";

  public static final int LONGEST_NUMBER = 100;

  /** What was found and done. */
  @Schema(name = "OrderClosing")
  public record Closing(
      @Schema(description = "Null for a data-quality alert") @Nullable String verdict,
      @Nullable String component,
      @Nullable String cause,
      @Nullable String action,
      @Schema(description = "The start of the work; null if none was done") @Nullable Instant from,
      @Nullable Instant to) {}

  /** Whether the maintenance system is known to have it. */
  public boolean exists() {
    return state.equals(OPEN) || state.equals(CLOSED);
  }
}
