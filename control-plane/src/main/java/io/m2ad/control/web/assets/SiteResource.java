package io.m2ad.control.web.assets;

import io.m2ad.control.asset.Sites;
import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.platform.refusal.Revision;
import io.m2ad.control.web.http.Bodies;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Paging;
import io.m2ad.control.web.http.Precondition;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.SitePath;
import io.m2ad.control.web.http.Warnings;
import io.m2ad.control.workflow.overview.RetrainingView;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.settings.Retraining;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** Lists sites, and sets what a site's assets have in common. */
@Path("/api/v1/sites")
@Produces(MediaType.APPLICATION_JSON)
public class SiteResource {
  private final Sites sites;
  private final Visit visit;
  private final Warnings warnings;

  SiteResource(Sites sites, Visit visit, Warnings warnings) {
    this.sites = sites;
    this.visit = visit;
    this.warnings = warnings;
  }

  @Schema(name = "SiteRequest")
  record Request(
      RetrainingView retraining,
      @Schema(description = "It stays if it is not given", examples = "Europe/Berlin")
          @Nullable String timeZone) {}

  @Schema(name = "Site")
  record View(
      String site, RetrainingView retraining, String timeZone, int assets, String revision) {
    static View of(Sites.Site site) {
      return new View(
          site.name(),
          RetrainingView.of(site.retraining()),
          site.timeZone().getId(),
          site.assets(),
          site.revision());
    }
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "List your sites")
  public Page<View> list(@BeanParam Paging paging) {
    return paging
        .of((after, most) -> sites.after(visit.caller().sites(), after, most), Sites.Site::key)
        .map(View::of);
  }

  @GET
  @Path("{site}")
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "Read a site's settings")
  public RestResponse<View> read(@BeanParam SitePath path) {
    return answer(sites.get(path.name()));
  }

  @PUT
  @Path("{site}")
  @RolesAllowed(Roles.OPERATOR)
  @Operation(summary = "Make a site, or set how its assets are retrained unless they say otherwise")
  @RequestBody(
      content =
          @Content(
              mediaType = MediaType.APPLICATION_JSON,
              schema = @Schema(implementation = Request.class)))
  public RestResponse<View> define(
      @BeanParam SitePath path, @BeanParam Precondition precondition, byte[] body) {
    Fields fields =
        Bodies.fields(body).only("site", "retraining", "timeZone", "assets", Revision.FIELD);
    warnings.ifOther(fields, "site", path.name());
    warnings.ifLike(
        "site",
        path.name(),
        visit.caller().sites().isEmpty() ? sites.names() : visit.caller().sites());
    return answer(
        sites.define(
            path.name(),
            Retraining.from(fields.object("retraining")),
            fields.parsed("timeZone", Sites::zoneNamed).orElse(null),
            precondition.with(fields)));
  }

  @DELETE
  @Path("{site}")
  @RolesAllowed(Roles.ADMIN)
  @Operation(summary = "Delete a site that has no assets, and revoke its agents' logins")
  public void delete(@BeanParam SitePath path) {
    sites.delete(path.name());
  }

  private static RestResponse<View> answer(Sites.Site site) {
    return Precondition.tagged(Response.Status.OK, View.of(site), site.revision());
  }
}
