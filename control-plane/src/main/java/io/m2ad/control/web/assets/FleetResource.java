package io.m2ad.control.web.assets;

import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.web.http.FleetQuery;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Paging;
import io.m2ad.control.web.http.Queries;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.workflow.overview.AssetSummary;
import io.m2ad.control.workflow.overview.Fleet;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** Lists the assets of all sites. */
@Path("/api/v1/assets")
@Produces(MediaType.APPLICATION_JSON)
public class FleetResource {
  private final Fleet fleet;
  private final Visit visit;

  FleetResource(Fleet fleet, Visit visit) {
    this.fleet = fleet;
    this.visit = visit;
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "List the assets of all your sites, oldest first or by what needs a person")
  public Page<AssetSummary> list(
      @QueryParam("site") @Parameter(description = "All your sites if not given")
          @Nullable String site,
      @BeanParam FleetQuery query,
      @BeanParam Paging paging) {
    return query.page(fleet, visit.caller().within(Queries.text(site)), paging);
  }
}
