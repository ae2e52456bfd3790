package io.m2ad.control.history;

import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import java.time.DateTimeException;
import java.time.OffsetDateTime;

/** Row times from {@code from} up to but not including {@code to}, in seconds since 1970. */
public record Span(long from, long to) {
  public static final Span ALL = new Span(Long.MIN_VALUE, Long.MAX_VALUE);

  /** From the optional fields {@code from} and {@code to}. */
  public static Span of(Fields fields) {
    return new Span(
        fields.parsed("from", Span::second).orElse(ALL.from),
        fields.parsed("to", Span::second).orElse(ALL.to));
  }

  private static long second(String text) {
    try {
      return OffsetDateTime.parse(text).toEpochSecond();
    } catch (DateTimeException e) {
      throw new BadInputException(
          BadInputException.quote(text) + " is not a time such as 2026-03-01T10:00:00Z", e);
    }
  }
}
