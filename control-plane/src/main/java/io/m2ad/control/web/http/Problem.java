package io.m2ad.control.web.http;

import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.store.Failures;
import io.m2ad.core.BadInputException;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import java.util.Locale;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An RFC 9457 problem.
 *
 * @param code a stable word for programs, which also ends {@code type}
 * @param field the body's field or the parameter that is at fault, if it is one
 */
public record Problem(
    String type, String title, int status, String detail, String code, @Nullable String field) {
  static final String NO_ROUTE = "no route has this method and path; /q/openapi lists them";
  public static final String MEDIA_TYPE = "application/problem+json";

  private static final Logger LOG = LoggerFactory.getLogger(Problem.class);

  static Problem of(
      Response.StatusType status, String code, String detail, @Nullable String field) {
    return new Problem(
        "urn:m2ad:problem:" + code,
        status.getReasonPhrase(),
        status.getStatusCode(),
        detail,
        code,
        field);
  }

  /** What went wrong inside goes to the log alone. */
  static Problem of(Throwable failure) {
    if (failure instanceof ApiException refusal) {
      return of(
          refusal.status(), refusal.code(), String.valueOf(refusal.getMessage()), refusal.field());
    }
    if (failure instanceof BadInputException bad) {
      return of(
          Response.Status.BAD_REQUEST,
          "bad-input",
          String.valueOf(bad.getMessage()),
          bad.field().orElse(null));
    }
    if (failure instanceof WebApplicationException web && web.getResponse().getStatus() < 500) {
      Response.StatusType status = web.getResponse().getStatusInfo();
      String detail =
          switch (status.getStatusCode()) {
            case 404, 405 -> NO_ROUTE;
            case 415 ->
                "send tables with Content-Type text/csv or application/octet-stream, and other"
                    + " bodies with application/json";
            default -> "the request's headers do not fit this route; /q/openapi describes it";
          };
      return of(
          status,
          status.getReasonPhrase().toLowerCase(Locale.ROOT).replace(' ', '-'),
          detail,
          null);
    }
    if (Failures.isAway(failure)) {
      return of(
          Response.Status.SERVICE_UNAVAILABLE,
          "database-away",
          "the database cannot be reached; try again shortly",
          null);
    }
    UUID id = UUID.randomUUID();
    LOG.error("Request failure {}", id, failure);
    return of(
        Response.Status.INTERNAL_SERVER_ERROR,
        "internal",
        "the request failed; the log has the cause under " + id,
        null);
  }
}
