package io.m2ad.edge.input.historian;

import java.time.Duration;

/**
 * The length of the next span, fitted so that an answer is neither too large nor needlessly small.
 */
final class Window {
  private static final long FIRST = Duration.ofHours(1).toMillis();
  private static final int CAREFUL_STEPS = 10;

  private final long longest;
  private long length;

  /** For so many more answers it grows slowly, as it has lately been too long. */
  private int careful;

  Window(Duration longest) {
    this.longest = Span.whole(longest.toMillis());
    this.length = Math.min(FIRST, this.longest);
  }

  long length() {
    return length;
  }

  boolean wasTooLong() {
    return careful > 0;
  }

  /** {@code fullness} is the share that the span's answer has used of its nearest limit. */
  void fit(Span span, double fullness) {
    if (span.length() >= length && fullness < 0.5) {
      double growth = Math.min(careful > 0 ? 1.25 : 4, 0.5 / fullness);
      length = Math.min(longest, Span.whole((long) (length * growth)) + Span.SECOND);
    }
    careful = Math.max(0, careful - 1);
  }

  /** After a span that was too much. Says whether there is a shorter one. */
  boolean shorten(Span span) {
    length = Math.max(Span.SECOND, Span.whole(span.length() / 3));
    careful = CAREFUL_STEPS;
    return length < span.length();
  }
}
