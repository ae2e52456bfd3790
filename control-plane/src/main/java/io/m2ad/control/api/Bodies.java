package io.m2ad.control.api;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.m2ad.core.BadInputException;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.Fields;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;

/** Reads JSON request bodies by the same rules as users' files. */
public final class Bodies {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int LAST_YEAR = 9999;

  private Bodies() {}

  /** An absent body has no fields. */
  public static Fields fields(byte @Nullable [] body) {
    return Fields.parse(JSON, body == null ? new byte[0] : body);
  }

  /** From the optional fields {@code from} and {@code to}. */
  public static TimeRange span(Fields fields) {
    TimeRange span =
        new TimeRange(
            fields.parsed("from", Bodies::time).orElse(Instant.MIN),
            fields.parsed("to", Bodies::time).orElse(Instant.MAX));
    if (!span.from().isBefore(span.to())) {
      throw fields.error("to", "%s is not after \"from\", %s".formatted(span.to(), span.from()));
    }
    return span;
  }

  /** To the second. */
  public static Instant time(String text) {
    try {
      OffsetDateTime time = OffsetDateTime.parse(text);
      if (time.getYear() < 0 || time.getYear() > LAST_YEAR) {
        throw new DateTimeException("out of range");
      }
      return Instant.ofEpochSecond(time.toEpochSecond());
    } catch (DateTimeException e) {
      throw new BadInputException(
          BadInputException.quote(text) + " is not a time such as 2026-03-01T10:00:00Z", e);
    }
  }
}
