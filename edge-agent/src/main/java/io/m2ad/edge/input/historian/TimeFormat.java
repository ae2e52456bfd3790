package io.m2ad.edge.input.historian;

/** How a historian wants the ends of a span, and what its times count if they are numbers. */
public enum TimeFormat {
  /** A timestamp in SQL, and ISO 8601 in UTC over HTTP. */
  TIMESTAMP(0),
  /** Such as {@code 2026-03-01 10:00:00}, in the input's zone. */
  TEXT(0),
  SECONDS(1),
  MILLISECONDS(1_000),
  MICROSECONDS(1_000_000),
  NANOSECONDS(1_000_000_000);

  final long perSecond;

  TimeFormat(long perSecond) {
    this.perSecond = perSecond;
  }

  public boolean isNumber() {
    return perSecond > 0;
  }
}
