package io.m2ad.edge.input.historian;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;

/** How far an input has come through a stretch of history. */
record Progress(Span whole, long at) {
  double share() {
    return Math.min(1, (double) (at - whole.from()) / Math.max(1, whole.length()));
  }

  int percent() {
    return (int) (100 * share());
  }

  /** Coarse, since the agent sends a report whenever these words change. */
  String inWords() {
    return "filling in history since %s: %d %%".formatted(dateOf(whole.from()), percent());
  }

  static LocalDate dateOf(long time) {
    return LocalDate.ofInstant(Instant.ofEpochMilli(time), ZoneOffset.UTC);
  }
}
