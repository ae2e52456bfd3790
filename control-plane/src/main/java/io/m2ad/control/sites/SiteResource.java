package io.m2ad.control.sites;

import io.m2ad.control.access.Visit;
import io.m2ad.control.api.ApiException;
import io.m2ad.control.api.Bodies;
import io.m2ad.control.api.Page;
import io.m2ad.control.api.Paging;
import io.m2ad.control.api.Precondition;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.assets.AssetTable;
import io.m2ad.control.credentials.BrokerLogins;
import io.m2ad.control.models.Pusher;
import io.m2ad.control.store.Database;
import io.m2ad.core.io.Words;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.settings.Retraining;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.jboss.resteasy.reactive.RestResponse;

/** Lists sites, and sets what a site's assets have in common. */
@Path("/api/v1/sites")
@Produces(MediaType.APPLICATION_JSON)
public class SiteResource {
  private final Database database;
  private final BrokerLogins logins;
  private final Pusher pusher;
  private final Visit visit;
  private final Clock clock;

  SiteResource(Database database, BrokerLogins logins, Pusher pusher, Visit visit, Clock clock) {
    this.database = database;
    this.logins = logins;
    this.pusher = pusher;
    this.visit = visit;
    this.clock = clock;
  }

  @Schema(name = "SiteRequest")
  record Request(RetrainingView retraining) {}

  @Schema(name = "Site")
  record View(String site, RetrainingView retraining, int assets, String revision) {
    static View of(SiteTable.Site site) {
      return new View(
          site.name(),
          RetrainingView.of(site.retraining()),
          site.assets(),
          Precondition.revisionOf(site.retraining().toJson()));
    }
  }

  @GET
  @Operation(summary = "List your sites")
  public Page<View> list(@BeanParam Paging paging) {
    return database
        .read(
            db ->
                paging.of(
                    (after, most) -> new SiteTable(db).after(visit.caller().sites(), after, most),
                    SiteTable.Site::key))
        .map(View::of);
  }

  @GET
  @Path("{site}")
  @Operation(summary = "Read a site's settings")
  public RestResponse<View> read(@BeanParam SitePath path) {
    View view = View.of(database.read(path::siteIn));
    return Precondition.tagged(Response.Status.OK, view, view.revision);
  }

  @PUT
  @Path("{site}")
  @Operation(summary = "Make a site, or set how its assets are retrained unless they say otherwise")
  @RequestBody(
      content =
          @Content(
              mediaType = MediaType.APPLICATION_JSON,
              schema = @Schema(implementation = Request.class)))
  public RestResponse<View> define(
      @BeanParam SitePath path, @BeanParam Precondition precondition, byte[] body) {
    Fields fields = Bodies.fields(body).only("site", "retraining", "assets", Precondition.FIELD);
    Retraining retraining = Retraining.from(fields.object("retraining"));
    List<Asset> assets =
        database.write(
            db -> {
              precondition.check(
                  new SiteTable(db)
                      .find(path.name())
                      .map(site -> View.of(site).revision)
                      .orElse(null),
                  fields);
              new SiteTable(db).put(path.name(), retraining);
              List<Asset> all = path.assetsIn(db);
              all.forEach(asset -> new AssetTable(db).reviewBy(asset, clock.instant()));
              return all;
            });
    assets.forEach(asset -> pusher.announce(asset.id()));
    visit.note("retraining " + retraining.toJson());
    return read(path);
  }

  @DELETE
  @Path("{site}")
  @Operation(summary = "Delete a site that has no assets, and revoke its agents' logins")
  public void delete(@BeanParam SitePath path) {
    logins.change(
        db -> {
          SiteTable.Site site = path.siteIn(db);
          if (site.assets() > 0) {
            throw ApiException.conflict(
                "site-in-use",
                "the site has %s; delete each first"
                    .formatted(Words.counted(site.assets(), "asset")));
          }
          return new SiteTable(db).remove(site.name());
        });
  }
}
