package io.m2ad.control.agents;

import io.m2ad.control.access.Visit;
import io.m2ad.control.api.Page;
import io.m2ad.control.api.Paging;
import io.m2ad.control.store.Database;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** Shows the agents of all sites. */
@Path("/api/v1/agents")
@Produces(MediaType.APPLICATION_JSON)
public class FleetAgentResource {
  private final Database database;
  private final Visit visit;

  FleetAgentResource(Database database, Visit visit) {
    this.database = database;
    this.visit = visit;
  }

  @GET
  @Operation(summary = "List the agents of all your sites")
  public Page<AgentView> list(@BeanParam Paging paging) {
    return database.read(db -> AgentView.page(db, visit.caller().sites(), paging));
  }
}
