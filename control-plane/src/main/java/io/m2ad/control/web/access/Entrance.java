package io.m2ad.control.web.access;

import io.m2ad.control.platform.access.Caller;
import io.m2ad.control.platform.access.Logins;
import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.web.http.Bodies;
import io.m2ad.control.web.http.Refusals;
import io.m2ad.core.BadInputException;
import io.quarkus.security.AuthenticationFailedException;
import io.quarkus.security.ForbiddenException;
import io.quarkus.vertx.http.runtime.RouteConstants;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Objects;

/** What holds for every request, also for those that no resource answers. */
@Singleton
final class Entrance {
  /** Ahead of Quarkus's authentication. */
  private static final int ORDER = -1000;

  private final Refusals refusals;

  Entrance(Refusals refusals) {
    this.refusals = refusals;
  }

  void install(@Observes Router router) {
    router.route().order(ORDER).handler(Entrance::enter).failureHandler(this::refuse);
    // Quarkus's own limit gives no reason.
    router
        .route()
        .order(RouteConstants.ROUTE_ORDER_UPLOAD_LIMIT - 1)
        .handler(
            request -> {
              Bodies.checkStatedSize(request, Bodies.LARGEST_UPLOAD);
              request.next();
            });
  }

  private static void enter(RoutingContext request) {
    request
        .response()
        .putHeader(
            "Content-Security-Policy",
            "default-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'self'")
        .putHeader("X-Content-Type-Options", "nosniff")
        .putHeader("Referrer-Policy", "same-origin");
    // The Back button must not show a page after its reader has logged out.
    request.addHeadersEndHandler(
        any -> {
          if (String.valueOf(request.response().headers().get("Content-Type"))
              .startsWith("text/html")) {
            request.response().putHeader("Cache-Control", "no-store");
          }
        });
    checkPath(request);
    request.next();
  }

  /** The resources would pass over what follows a semicolon, and a rule for a path might not. */
  private static void checkPath(RoutingContext request) {
    String path;
    try {
      path = request.normalizedPath();
    } catch (IllegalArgumentException e) {
      throw new BadInputException("the path has a % that two hexadecimal digits do not follow", e);
    }
    if (request.request().uri().contains("%00")) {
      throw new BadInputException("the address has a NUL character, which no name has");
    }
    if (path.contains(";")) {
      throw new BadInputException("the path has a semicolon, which no route takes");
    }
  }

  private void refuse(RoutingContext request) {
    Throwable failure = request.failure();
    if (failure == null || request.response().headWritten()) {
      request.next();
    } else if (failure instanceof AuthenticationFailedException) {
      refusals.send(request, Objects.requireNonNullElseGet(failure.getCause(), Logins::missing));
    } else if (failure instanceof ForbiddenException) {
      // Of the paths that are no resources, only the metrics ask for more than a login.
      Caller caller = Visit.loginOf(request).orElseThrow().caller();
      refusals.send(request, caller.limitedToItsSites());
    } else {
      refusals.send(request, failure);
    }
  }
}
