package io.m2ad.control.web.assets;

import io.m2ad.control.asset.Assets;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.workflow.overview.ModeViews;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** Gives an asset's operating modes. They are named and corrected in its definition. */
@Path(AssetPath.TEMPLATE + "/modes")
@Produces(MediaType.APPLICATION_JSON)
public class ModeResource {
  private final Assets assets;
  private final ModeViews modeViews;

  ModeResource(Assets assets, ModeViews modeViews) {
    this.assets = assets;
    this.modeViews = modeViews;
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "List the operating modes that the model in use tells apart")
  public ModeViews.All list(@BeanParam AssetPath path) {
    return assets.read(path.id(), modeViews::of);
  }
}
