package io.m2ad.training.inspection;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Runs of rows of one kind, such as gaps.
 *
 * @param rows in all of them together
 * @param longestFrom where the longest starts; null if there is none
 */
public record Stretches(int count, long rows, long longest, @Nullable Instant longestFrom) {
  static final Stretches NONE = new Stretches(0, 0, 0, null);

  Stretches and(Instant from, long length) {
    return length <= 0
        ? this
        : new Stretches(
            count + 1,
            rows + length,
            Math.max(longest, length),
            length > longest ? from : longestFrom);
  }
}
