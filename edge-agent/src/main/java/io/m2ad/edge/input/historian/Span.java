package io.m2ad.edge.input.historian;

import java.time.Instant;

/** From one time up to but not including another, in milliseconds since 1970. */
public record Span(long from, long to) {
  /** Spans are whole seconds, which every database can compare exactly. */
  static final long SECOND = 1000;

  static long whole(long millis) {
    return Math.floorDiv(millis, SECOND) * SECOND;
  }

  boolean has(long time) {
    return time >= from && time < to;
  }

  long length() {
    return to - from;
  }

  @Override
  public String toString() {
    return Instant.ofEpochMilli(from) + " to " + Instant.ofEpochMilli(to);
  }
}
