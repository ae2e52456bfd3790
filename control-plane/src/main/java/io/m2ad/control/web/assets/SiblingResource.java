package io.m2ad.control.web.assets;

import io.m2ad.control.asset.Assets;
import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.Name;
import io.m2ad.control.web.http.Queries;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.SpanQuery;
import io.m2ad.control.workflow.edits.TypeEdits;
import io.m2ad.control.workflow.overview.AssetView;
import io.m2ad.control.workflow.overview.AssetViews;
import io.m2ad.control.workflow.overview.SiblingComparison;
import io.m2ad.control.workflow.overview.SiblingComparisons;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** An asset among the machines of its type. */
@Path(AssetPath.TEMPLATE)
@Produces(MediaType.APPLICATION_JSON)
public class SiblingResource {
  private final Assets assets;
  private final AssetViews assetViews;
  private final SiblingComparisons comparisons;
  private final TypeEdits typeEdits;
  private final Visit visit;

  SiblingResource(
      Assets assets,
      AssetViews assetViews,
      SiblingComparisons comparisons,
      TypeEdits typeEdits,
      Visit visit) {
    this.assets = assets;
    this.assetViews = assetViews;
    this.comparisons = comparisons;
    this.typeEdits = typeEdits;
    this.visit = visit;
  }

  @Schema(name = "TypeFromAssetRequest")
  record Request(
      @Schema(required = true, description = "A new name, or the type that the asset has")
          @NotNull
          @Name("machine type")
          String machineType) {}

  @GET
  @Path("siblings")
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "Compare a sensor with the same sensor on the machines of its type and site")
  public SiblingComparison compare(
      @BeanParam AssetPath path,
      @BeanParam SpanQuery span,
      @QueryParam("signal")
          @Parameter(description = "If not given, the one that is furthest from normal")
          @Nullable String signal) {
    return assets.read(
        path.id(), asset -> comparisons.of(asset, Queries.text(signal), span.span()));
  }

  @POST
  @Path("save-as-type")
  @RolesAllowed(Roles.OPERATOR)
  @Operation(summary = "Make the asset's signals and settings those of a machine type")
  public AssetView saveAsType(@BeanParam AssetPath path, @Valid Request body) {
    typeEdits.takeFrom(path.id(), body.machineType(), visit.caller());
    return assetViews.get(path.id());
  }
}
