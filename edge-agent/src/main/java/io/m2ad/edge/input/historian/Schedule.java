package io.m2ad.edge.input.historian;

import static io.m2ad.core.BadInputException.quote;

import io.m2ad.core.BadInputException;
import io.m2ad.core.series.Durations;
import io.m2ad.core.settings.Fields;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import org.jspecify.annotations.Nullable;

/**
 * When an input asks, and for which times.
 *
 * @param from where its history starts; null if that is {@code history} before its first start
 * @param lookBack how much is read again each time, for rows that came late
 * @param window the longest span of one query
 */
record Schedule(
    @Nullable Instant from,
    Duration history,
    Duration every,
    Duration lookBack,
    Duration window,
    Duration timeout) {
  private static final Instant EARLIEST = Instant.parse("1972-01-01T00:00:00Z");

  static Schedule from(Fields fields, ZoneId zone) {
    Duration lookBack = length(fields, "lookBack", "10m", "0s");
    boolean relative = fields.text("from").orElse("").matches("\\d+ ?[a-z]+|P.*");
    return new Schedule(
        relative ? null : fields.parsed("from", text -> start(text.strip(), zone)).orElse(null),
        relative ? fields.required("from", Durations::parse) : lookBack,
        length(fields, "every", "30s", "100ms"),
        lookBack,
        length(fields, "window", "1d", "1s"),
        length(fields, "timeout", "1m", "1s"));
  }

  private static Duration length(Fields fields, String name, String usual, String least) {
    Duration length = fields.parsed(name, Durations::parse).orElse(Durations.parse(usual));
    if (length.compareTo(Durations.parse(least)) < 0) {
      throw fields.error(name, "it must be at least " + least);
    }
    return length;
  }

  private static Instant start(String text, ZoneId zone) {
    Instant start;
    try {
      start =
          text.contains("T")
              ? OffsetDateTime.parse(text).toInstant()
              : LocalDate.parse(text).atStartOfDay(zone).toInstant();
    } catch (DateTimeParseException e) {
      throw new BadInputException(
          quote(text)
              + " is not a date such as 2024-03-01, a time such as 2024-03-01T06:00:00Z, or a"
              + " length such as 365d",
          e);
    }
    if (start.isBefore(EARLIEST) || start.atOffset(ZoneOffset.UTC).getYear() > 2200) {
      throw new BadInputException(quote(text) + " is not between 1972 and 2200");
    }
    return start;
  }

  long start(long now) {
    return Span.whole(from != null ? from.toEpochMilli() : now - history.toMillis());
  }
}
