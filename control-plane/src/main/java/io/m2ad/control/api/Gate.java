package io.m2ad.control.api;

import io.m2ad.core.AdminToken;
import io.m2ad.protocol.Json;
import io.quarkus.runtime.configuration.MemorySize;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Stands before every route: all but health and the API's description need the token. */
@Singleton
final class Gate {
  private static final Pattern OPEN =
      Pattern.compile("/q/(health(/(live|ready|started))?|openapi(\\.json|\\.yaml)?)/?");
  private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(\\S+) *");

  /** Ahead of Quarkus's own check of a body's size, whose answer gives no reason. */
  private static final int ORDER = -1000;

  private final AdminToken token;
  private final long largestBody;

  Gate(
      AdminToken token,
      @ConfigProperty(name = "quarkus.http.limits.max-body-size") MemorySize largestBody) {
    this.token = token;
    this.largestBody = largestBody.asLongValue();
  }

  void install(@Observes Router router) {
    router.route().order(ORDER).handler(this::check);
  }

  private void check(RoutingContext request) {
    Matcher bearer =
        BEARER.matcher(
            Objects.requireNonNullElse(request.request().getHeader(HttpHeaders.AUTHORIZATION), ""));
    String length = request.request().getHeader(HttpHeaders.CONTENT_LENGTH);
    if (!OPEN.matcher(request.request().path()).matches()
        && !(bearer.matches() && token.matches(bearer.group(1)))) {
      request.response().putHeader("WWW-Authenticate", "Bearer");
      refuse(
          request,
          Problem.of(
              Response.Status.UNAUTHORIZED,
              "unauthorized",
              "send the admin token in the header \"Authorization: Bearer TOKEN\""));
    } else if (length != null && Long.parseLong(length) > largestBody) {
      refuse(
          request,
          Problem.of(
              Response.Status.REQUEST_ENTITY_TOO_LARGE,
              "too-large",
              "the body has %s bytes, and the limit is %d; send it in parts"
                  .formatted(length, largestBody)));
    } else {
      request.next();
    }
  }

  private static void refuse(RoutingContext request, Problem problem) {
    request.request().resume();
    request
        .response()
        .setStatusCode(problem.status())
        .putHeader(HttpHeaders.CONTENT_TYPE, Problem.MEDIA_TYPE)
        .end(Buffer.buffer(Json.encode(problem)));
  }
}
