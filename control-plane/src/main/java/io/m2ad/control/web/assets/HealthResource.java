package io.m2ad.control.web.assets;

import io.m2ad.control.asset.Assets;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.Queries;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.SpanQuery;
import io.m2ad.control.workflow.health.AssetHealth;
import io.m2ad.control.workflow.health.HealthHistory;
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

/** Gives an asset's health over time. */
@Path(AssetPath.TEMPLATE + "/health")
@Produces(MediaType.APPLICATION_JSON)
public class HealthResource {
  private static final int USUAL_POINTS = 180;
  private static final int MOST_POINTS = 2000;

  private final Assets assets;
  private final AssetHealth health;

  HealthResource(Assets assets, AssetHealth health) {
    this.assets = assets;
    this.health = health;
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "Give the health now and over a span; with no start, over 2,160 intervals")
  public HealthHistory read(
      @BeanParam AssetPath path,
      @BeanParam SpanQuery span,
      @QueryParam("points")
          @Parameter(description = "The most parts, up to 2,000; 180 if not given")
          @Nullable String points) {
    int most = Queries.whole("points", points, 1, MOST_POINTS).orElse(USUAL_POINTS);
    return assets.read(path.id(), asset -> health.over(asset, span.span(), most));
  }
}
