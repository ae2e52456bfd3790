package io.m2ad.edge.input.historian;

import java.io.IOException;
import java.time.Duration;

/** An answer was too large, too slow or cut short. That for a shorter span may not be. */
public final class TooMuchException extends IOException {
  private static final long serialVersionUID = 1L;

  /** Whether time ran out, which may also be the fault of the server or the network. */
  final boolean slow;

  public TooMuchException(String message) {
    this(message, false);
  }

  private TooMuchException(String message, boolean slow) {
    super(message);
    this.slow = slow;
  }

  public static TooMuchException after(Duration timeout) {
    return new TooMuchException(
        "no whole answer within the \"timeout\" of %d s".formatted(timeout.toSeconds()), true);
  }
}
