package io.m2ad.control.web.alerts;

import io.m2ad.control.alert.SharedChanges;
import io.m2ad.control.asset.Sites;
import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Paging;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.SitePath;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** Shows the changes that sibling machines share, each in place of its alerts. */
@Path(SitePath.TEMPLATE + "/shared-changes")
@Produces(MediaType.APPLICATION_JSON)
public class SharedChangeResource {
  private final Sites sites;
  private final SharedChanges sharedChanges;
  private final Visit visit;

  SharedChangeResource(Sites sites, SharedChanges sharedChanges, Visit visit) {
    this.sites = sites;
    this.sharedChanges = sharedChanges;
    this.visit = visit;
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "List the changes that most machines of a type have now")
  public Page<SharedChanges.Open> list(@BeanParam SitePath path, @BeanParam Paging paging) {
    return paging.of(sharedChanges.open(List.of(sites.get(path.name()).name())));
  }

  @PUT
  @Path("{type}/acknowledgement")
  @RolesAllowed(Roles.OPERATOR)
  @Operation(summary = "Acknowledge each alert of a shared change")
  public SharedChanges.Open acknowledge(@BeanParam SitePath path, @PathParam("type") String type) {
    return sharedChanges.acknowledge(path.name(), type, visit.caller().name());
  }
}
