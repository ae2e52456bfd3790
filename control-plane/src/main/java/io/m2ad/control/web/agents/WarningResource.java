package io.m2ad.control.web.agents;

import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Paging;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.workflow.warnings.FleetWarnings;
import io.m2ad.control.workflow.warnings.Warning;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Clock;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** Shows what will soon expire, and what else about agents needs a person. */
@Path("/api/v1/warnings")
@Produces(MediaType.APPLICATION_JSON)
public class WarningResource {
  private final FleetWarnings warnings;
  private final Visit visit;
  private final Clock clock;

  WarningResource(FleetWarnings warnings, Visit visit, Clock clock) {
    this.warnings = warnings;
    this.visit = visit;
    this.clock = clock;
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(
      summary =
          "List the certificates, tokens and logins that will soon expire, shared names and gaps")
  public Page<Warning> list(@BeanParam Paging paging) {
    return paging.of(warnings.seenBy(visit.caller(), clock.instant()));
  }
}
