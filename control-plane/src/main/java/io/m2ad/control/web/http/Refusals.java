package io.m2ad.control.web.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.m2ad.control.platform.access.Login;
import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.protocol.Json;
import io.quarkus.qute.Location;
import io.quarkus.qute.Template;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.validation.ConstraintViolationException;
import jakarta.ws.rs.core.Response;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

/** Answers every failure: with a problem, or, where a browser asked for a page, with a page. */
@Singleton
public final class Refusals {
  private final Template page;

  private record Answer(int status, Map<String, String> headers, String body) {}

  Refusals(@Location("problem.html") Template page) {
    this.page = page;
  }

  /** For a request that reaches no route. */
  public void send(RoutingContext request, Throwable failure) {
    Answer answer = answer(request, failure);
    request.request().resume();
    answer.headers.forEach(request.response()::putHeader);
    request.response().setStatusCode(answer.status).end(answer.body);
  }

  @ServerExceptionMapper
  public Response toResponse(Throwable failure, RoutingContext request) {
    Answer answer = answer(request, failure);
    Response.ResponseBuilder response =
        Response.status(answer.status).entity(answer.body.getBytes(UTF_8));
    answer.headers.forEach(response::header);
    return response.build();
  }

  @ServerExceptionMapper
  Response invalid(ConstraintViolationException failure, RoutingContext request) {
    return toResponse(Violations.first(failure), request);
  }

  private Answer answer(RoutingContext request, Throwable failure) {
    Problem problem = Problem.of(failure);
    boolean unknown = problem.status() == Response.Status.UNAUTHORIZED.getStatusCode();
    String path = Objects.requireNonNullElse(request.request().path(), "");
    if (!path.startsWith("/api/")
        && !path.startsWith("/q/")
        && String.valueOf(request.request().getHeader("Accept")).contains("text/html")) {
      return unknown
          ? new Answer(
              Response.Status.SEE_OTHER.getStatusCode(),
              Map.of(
                  "Location", "/login?next=" + URLEncoder.encode(request.request().uri(), UTF_8)),
              "")
          : new Answer(
              problem.status(),
              Map.of("Content-Type", "text/html;charset=UTF-8"),
              page.data(
                      "words", ProblemWords.of(problem, Visit.loginOf(request).map(Login::caller)))
                  .render());
    }
    Map<String, String> headers = new HashMap<>(Map.of("Content-Type", Problem.MEDIA_TYPE));
    if (unknown) {
      headers.put("WWW-Authenticate", "Bearer");
    }
    if (failure instanceof ApiException refusal) {
      refusal
          .retryAfter()
          .ifPresent(wait -> headers.put("Retry-After", Long.toString(wait.toSeconds())));
    }
    return new Answer(problem.status(), headers, new String(Json.encode(problem), UTF_8));
  }
}
