package io.m2ad.control.api;

import io.m2ad.core.BadInputException;
import io.m2ad.protocol.Json;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.Provider;
import java.util.Locale;
import java.util.UUID;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers every failure with a problem. What went wrong inside goes to the log alone. */
@Provider
public final class Problems implements ExceptionMapper<Throwable> {
  private static final Logger LOG = LoggerFactory.getLogger(Problems.class);

  @Override
  public Response toResponse(Throwable failure) {
    Problem problem = problemOf(failure);
    return Response.status(problem.status())
        .type(Problem.MEDIA_TYPE)
        .entity(Json.encode(problem))
        .build();
  }

  private static Problem problemOf(Throwable failure) {
    if (failure instanceof ApiException refusal) {
      return refusal.problem();
    }
    if (failure instanceof BadInputException) {
      return Problem.of(
          Response.Status.BAD_REQUEST, "bad-input", String.valueOf(failure.getMessage()));
    }
    if (failure instanceof WebApplicationException web && web.getResponse().getStatus() < 500) {
      Response.StatusType status = web.getResponse().getStatusInfo();
      String detail =
          switch (status.getStatusCode()) {
            case 404, 405 -> "no route has this method and path; /q/openapi lists them";
            case 415 ->
                "send history and work orders with Content-Type text/csv, and other bodies with"
                    + " application/json";
            default -> "the request's headers do not fit this route; /q/openapi describes it";
          };
      return Problem.of(
          status, status.getReasonPhrase().toLowerCase(Locale.ROOT).replace(' ', '-'), detail);
    }
    UUID id = UUID.randomUUID();
    LOG.error("Request failure {}", id, failure);
    return Problem.of(
        Response.Status.INTERNAL_SERVER_ERROR,
        "internal",
        "the request failed; the log has the cause under " + id);
  }
}
