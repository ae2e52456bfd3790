package io.m2ad.control.web.http;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.Fields;
import jakarta.ws.rs.QueryParam;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** The query parameters that limit rows by their time. */
public class SpanQuery {
  @QueryParam("from")
  @Parameter(
      description =
          "The earliest time, such as 2026-03-01T10:00:00Z, or a date in the site's time zone")
  @Nullable String from;

  @QueryParam("to")
  @Parameter(description = "The end, which is not included")
  @Nullable String to;

  public TimeRange span() {
    return RequestTimes.current()
        .span(
            Fields.of(
                JsonNodeFactory.instance
                    .objectNode()
                    .put("from", Queries.text(from))
                    .put("to", Queries.text(to))));
  }

  /** The part of the span that follows a cursor, which is a row's time in seconds. */
  public TimeRange after(long second) {
    TimeRange span = span();
    return second < span.from().getEpochSecond()
        ? span
        : new TimeRange(
            Instant.ofEpochSecond(Math.min(second, Instant.MAX.getEpochSecond() - 1) + 1),
            span.to());
  }
}
