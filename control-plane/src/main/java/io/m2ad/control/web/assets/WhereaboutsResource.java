package io.m2ad.control.web.assets;

import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.Name;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.Warnings;
import io.m2ad.control.workflow.edits.AssetMoves;
import io.m2ad.control.workflow.overview.AssetView;
import io.m2ad.control.workflow.overview.AssetViews;
import io.m2ad.core.BadInputException;
import io.m2ad.protocol.AssetId;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Renames, moves and retires an asset. */
@Path(AssetPath.TEMPLATE)
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.OPERATOR)
public class WhereaboutsResource {
  private final AssetMoves moves;
  private final AssetViews assetViews;
  private final Visit visit;
  private final Warnings warnings;

  WhereaboutsResource(AssetMoves moves, AssetViews assetViews, Visit visit, Warnings warnings) {
    this.moves = moves;
    this.assetViews = assetViews;
    this.visit = visit;
    this.warnings = warnings;
  }

  @Schema(name = "AssetNameRequest", description = "What is not given is as the asset has it now")
  record Request(@Name("site") @Nullable String site, @Name("asset") @Nullable String asset) {
    AssetId beside(AssetId own) {
      if (site == null && asset == null) {
        throw new BadInputException("give \"site\", \"asset\" or both");
      }
      return new AssetId(
          Objects.requireNonNullElse(site, own.site()),
          Objects.requireNonNullElse(asset, own.asset()));
    }
  }

  @POST
  @Path("move")
  @Operation(summary = "Rename an asset, or move it to another site, with all that it has")
  public AssetView move(@BeanParam AssetPath path, @Valid Request body) {
    AssetId to = body.beside(path.id());
    moves.move(path.id(), to, visit.caller());
    AssetView view = assetViews.get(to);
    warnings.ifLike("asset", to.asset(), view.namesakes());
    return view;
  }

  @POST
  @Path("forget-name")
  @Operation(summary = "Refuse rows that still come under one of the asset's earlier names")
  public AssetView forgetName(@BeanParam AssetPath path, @Valid Request body) {
    moves.forgetName(path.id(), body.beside(path.id()));
    return assetViews.get(path.id());
  }

  @PUT
  @Path("retirement")
  @Operation(summary = "Take an asset out of the fleet, and keep its record")
  public AssetView retire(@BeanParam AssetPath path) {
    moves.retire(path.id(), visit.caller().name());
    return assetViews.get(path.id());
  }

  @DELETE
  @Path("retirement")
  @Operation(summary = "Bring a retired asset back into the fleet")
  public AssetView bringBack(@BeanParam AssetPath path) {
    moves.bringBack(path.id(), visit.caller().name());
    return assetViews.get(path.id());
  }
}
