package io.m2ad.control.web.http;

import io.m2ad.control.asset.Sites;
import io.m2ad.core.BadInputException;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.Fields;
import io.quarkus.arc.Unremovable;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.inject.spi.CDI;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a request's times. A plain date is the start of that day at the site that it is about. */
@RequestScoped
@Unremovable
public class RequestTimes {
  private static final Pattern SITE = Pattern.compile("(?:/api/v1)?/sites/([^/]+).*");
  private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");
  private static final int LAST_YEAR = 9999;

  private final RoutingContext request;
  private final Sites sites;

  RequestTimes(RoutingContext request, Sites sites) {
    this.request = request;
    this.sites = sites;
  }

  /** For what the container does not make. */
  static RequestTimes current() {
    return CDI.current().select(RequestTimes.class).get();
  }

  /** From the optional fields {@code from} and {@code to}. */
  public TimeRange span(Fields fields) {
    return Bodies.span(
        fields.parsed("from", this::time).orElse(Instant.MIN),
        fields.parsed("to", this::time).orElse(Instant.MAX));
  }

  /** To the second. */
  public Instant time(String text) {
    try {
      if (DATE.matcher(text).matches()) {
        return LocalDate.parse(text).atStartOfDay(zone()).toInstant();
      }
      OffsetDateTime time = OffsetDateTime.parse(text);
      if (time.getYear() < 0 || time.getYear() > LAST_YEAR) {
        throw new DateTimeException("out of range");
      }
      return Instant.ofEpochSecond(time.toEpochSecond());
    } catch (DateTimeException e) {
      throw new BadInputException(
          BadInputException.quote(text)
              + " is not a time such as 2026-03-01T10:00:00Z, or a date such as 2026-03-01",
          e);
    }
  }

  private ZoneId zone() {
    Matcher path = SITE.matcher(request.normalizedPath());
    String site = path.matches() ? path.group(1) : request.request().getParam("site");
    return site == null ? Sites.USUAL_ZONE : sites.zoneOf(site);
  }
}
