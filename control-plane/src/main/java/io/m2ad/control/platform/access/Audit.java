package io.m2ad.control.platform.access;

import io.m2ad.control.platform.events.Deed;
import io.m2ad.control.platform.events.Edit;
import io.m2ad.control.platform.events.OwnDeed;
import io.m2ad.control.platform.store.Database;
import io.quarkus.runtime.BlockingOperationControl;
import io.quarkus.vertx.http.runtime.CurrentVertxRequest;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.ws.rs.container.ContainerResponseContext;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jboss.resteasy.reactive.server.ServerResponseFilter;
import org.jdbi.v3.core.JdbiException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Records each request that is meant to change something, before it is answered. */
@ApplicationScoped // Made at first use: filters are set up before the settings are read.
public class Audit {
  private static final Logger LOG = LoggerFactory.getLogger(Audit.class);

  private final AuditLog auditLog;
  private final Database db;
  private final Clock clock;
  private final CurrentVertxRequest current;

  Audit(AuditLog auditLog, Database db, CurrentVertxRequest current, Clock clock) {
    this.auditLog = auditLog;
    this.db = db;
    this.current = current;
    this.clock = clock;
  }

  static String addressOf(RoutingContext request) {
    return String.valueOf(request.request().remoteAddress().host());
  }

  /** What m2ad changes by itself is no request's doing, and is among an asset's actions. */
  void edited(@Observes Edit edit) {
    RoutingContext request = current.getCurrent();
    List<String> fields = request == null ? List.of() : edit.inWords();
    if (request != null && !fields.isEmpty()) {
      String owner =
          request.normalizedPath().contains("/" + edit.subject()) ? "" : edit.subject() + ": ";
      db.afterCommit(() -> Visit.note(request, owner + String.join("; ", fields)));
    }
  }

  void done(@Observes Deed deed) {
    RoutingContext request = current.getCurrent();
    if (request != null) {
      db.afterCommit(() -> Visit.note(request, deed.words()));
    }
  }

  void done(@Observes OwnDeed deed) {
    auditLog.add(
        new AuditLog.Entry(0, clock.instant(), "m2ad", "", "AUTO", deed.path(), 200, deed.words()));
  }

  /** A request that is refused on the event loop has reached no route's code. */
  @ServerResponseFilter
  void answered(ContainerResponseContext response, RoutingContext request) {
    if (BlockingOperationControl.isBlockingAllowed()) {
      record(request, response.getStatus());
    }
  }

  public void record(RoutingContext request, int status) {
    if (!Set.of(HttpMethod.GET, HttpMethod.HEAD).contains(request.request().method())) {
      Visit.loginOf(request).ifPresent(login -> record(login.caller(), request, status));
    }
  }

  public void record(Caller caller, RoutingContext request, int status) {
    AuditLog.Entry entry =
        new AuditLog.Entry(
            0,
            clock.instant(),
            caller.name(),
            addressOf(request),
            request.request().method().name(),
            request.normalizedPath(),
            status,
            status < 400 ? Objects.toString(request.get(Visit.NOTES), null) : null);
    try {
      auditLog.add(entry);
    } catch (JdbiException e) {
      // The change is made, and its answer may hold a secret that is shown only once.
      LOG.error("The audit log lacks {}", entry, e);
    }
  }
}
