package io.m2ad.control.fleet;

import io.m2ad.control.access.Visit;
import io.m2ad.control.api.Page;
import io.m2ad.control.api.Paging;
import io.m2ad.control.api.Queries;
import io.m2ad.control.store.Database;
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
  private final Database database;
  private final Visit visit;

  FleetResource(Database database, Visit visit) {
    this.database = database;
    this.visit = visit;
  }

  @GET
  @Operation(summary = "List the assets of all your sites, in the order in which they were made")
  public Page<AssetSummary> list(
      @QueryParam("site") @Parameter(description = "All your sites if not given")
          @Nullable String site,
      @BeanParam FleetQuery query,
      @BeanParam Paging paging) {
    return database.read(
        db -> AssetSummary.page(db, visit.caller().within(Queries.text(site)), query, paging));
  }
}
