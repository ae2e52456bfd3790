package io.m2ad.control.web.access;

import io.m2ad.control.platform.access.AuditLog;
import io.m2ad.control.web.http.Ordering;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Paging;
import io.m2ad.control.web.http.Roles;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** Reads the audit log. */
@Path("/api/v1/audit")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.ADMIN_OF_ALL_SITES)
public class AuditResource {
  private final AuditLog auditLog;

  AuditResource(AuditLog auditLog) {
    this.auditLog = auditLog;
  }

  @GET
  @Operation(summary = "List who changed what, or tried to")
  public Page<AuditLog.Entry> list(
      @BeanParam Paging paging, @BeanParam Ordering ordering, @BeanParam AuditQuery query) {
    return paging.of(
        (after, most) -> auditLog.list(ordering.slice(after, most), query.filter()),
        entry -> ordering.key(entry.id()));
  }
}
