package io.m2ad.control.access;

import io.m2ad.control.store.Database;
import io.quarkus.runtime.BlockingOperationControl;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.container.ContainerResponseContext;
import java.time.Clock;
import java.util.Set;
import org.jboss.resteasy.reactive.server.ServerResponseFilter;
import org.jdbi.v3.core.JdbiException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Records each request that is meant to change something, before it is answered. */
@ApplicationScoped // Made at first use: filters are set up before the settings are read.
public class Audit {
  private static final Logger LOG = LoggerFactory.getLogger(Audit.class);

  private final Database database;
  private final Clock clock;

  Audit(Database database, Clock clock) {
    this.database = database;
    this.clock = clock;
  }

  static String addressOf(RoutingContext request) {
    return String.valueOf(request.request().remoteAddress().host());
  }

  /** A request that is refused on the event loop has reached no route's code. */
  @ServerResponseFilter
  void answered(ContainerResponseContext response, RoutingContext request) {
    if (BlockingOperationControl.isBlockingAllowed()) {
      record(request, response.getStatus());
    }
  }

  void record(RoutingContext request, int status) {
    Login login = request.get(Visit.LOGIN);
    if (login != null
        && !Set.of(HttpMethod.GET, HttpMethod.HEAD).contains(request.request().method())) {
      record(login.caller(), request, status);
    }
  }

  void record(Caller caller, RoutingContext request, int status) {
    AuditTable.Entry entry =
        new AuditTable.Entry(
            0,
            clock.instant(),
            caller.name(),
            addressOf(request),
            request.request().method().name(),
            request.normalizedPath(),
            status,
            status < 400 ? request.<String>get(Visit.NOTE) : null);
    try {
      database.change(db -> new AuditTable(db).add(entry));
    } catch (JdbiException e) {
      // The change is made, and its answer may hold a secret that is shown only once.
      LOG.error("The audit log lacks {}", entry, e);
    }
  }
}
