package io.m2ad.control.sites;

import io.m2ad.control.api.Bodies;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.assets.AssetTable;
import io.m2ad.control.models.Pusher;
import io.m2ad.control.store.Database;
import io.m2ad.core.settings.Retraining;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Clock;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;

/** Sets and reads what a site's assets have in common. */
@Path(SitePath.TEMPLATE)
@Produces(MediaType.APPLICATION_JSON)
public class SiteResource {
  private final Database database;
  private final Pusher pusher;
  private final Clock clock;

  SiteResource(Database database, Pusher pusher, Clock clock) {
    this.database = database;
    this.pusher = pusher;
    this.clock = clock;
  }

  @Schema(name = "Site")
  record View(String site, RetrainingView retraining) {}

  @GET
  @Operation(summary = "Read a site's settings")
  public View read(@BeanParam SitePath path) {
    return new View(path.name(), RetrainingView.of(database.read(path::retrainingIn)));
  }

  @PUT
  @Operation(summary = "Set how the site's assets are retrained, unless they say otherwise")
  @RequestBody(
      content =
          @Content(
              mediaType = MediaType.APPLICATION_JSON,
              schema = @Schema(implementation = View.class)))
  public View define(@BeanParam SitePath path, byte[] body) {
    Retraining retraining =
        Retraining.from(Bodies.fields(body).only("site", "retraining").object("retraining"));
    List<Asset> assets =
        database.write(
            db -> {
              new SiteTable(db).put(path.name(), retraining);
              List<Asset> all = path.assetsIn(db);
              all.forEach(asset -> new AssetTable(db).reviewBy(asset, clock.instant()));
              return all;
            });
    assets.forEach(asset -> pusher.announce(asset.id()));
    return new View(path.name(), RetrainingView.of(retraining));
  }
}
