package io.m2ad.control.web.assets;

import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.Bodies;
import io.m2ad.control.web.http.Precondition;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.Warnings;
import io.m2ad.control.workflow.edits.Definitions;
import io.m2ad.control.workflow.edits.MaintenanceEdits;
import io.m2ad.control.workflow.overview.AssetView;
import io.m2ad.control.workflow.overview.AssetViews;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.AssetId;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestResponse;

/** Defines, reads, pauses and deletes an asset. */
@Path(AssetPath.TEMPLATE)
@Produces(MediaType.APPLICATION_JSON)
public class AssetResource {
  private final Definitions definitions;
  private final MaintenanceEdits maintenanceEdits;
  private final AssetViews assetViews;
  private final Visit visit;
  private final Warnings warnings;

  AssetResource(
      Definitions definitions,
      MaintenanceEdits maintenanceEdits,
      AssetViews assetViews,
      Visit visit,
      Warnings warnings) {
    this.definitions = definitions;
    this.maintenanceEdits = maintenanceEdits;
    this.assetViews = assetViews;
    this.visit = visit;
    this.warnings = warnings;
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "Read an asset, with its state and why it is not scoring, if so")
  public RestResponse<AssetView> read(@BeanParam AssetPath path) {
    return answer(Response.Status.OK, path);
  }

  @PUT
  @RolesAllowed(Roles.OPERATOR)
  @Operation(summary = "Define an asset, and its site if that is new")
  @RequestBody(
      content =
          @Content(
              mediaType = MediaType.APPLICATION_JSON,
              schema = @Schema(implementation = AssetView.Request.class)))
  @APIResponse(
      responseCode = "200",
      description = "Redefined",
      content = @Content(schema = @Schema(implementation = AssetView.class)))
  @APIResponse(
      responseCode = "201",
      description = "Made",
      content = @Content(schema = @Schema(implementation = AssetView.class)))
  public RestResponse<AssetView> define(
      @BeanParam AssetPath path, @BeanParam Precondition precondition, byte[] body) {
    AssetId id = path.id();
    Fields fields = fieldsOf(id, body);
    boolean made =
        definitions.define(id, fields.without(AssetView.READ_ONLY), precondition.with(fields));
    return answer(made ? Response.Status.CREATED : Response.Status.OK, path);
  }

  @PATCH
  @RolesAllowed(Roles.OPERATOR)
  @Operation(
      summary =
          "Change some fields of the definition, by a JSON merge patch; null restores a default")
  @RequestBody(
      content =
          @Content(
              mediaType = "application/merge-patch+json",
              schema = @Schema(implementation = AssetView.Request.class)))
  public RestResponse<AssetView> change(
      @BeanParam AssetPath path, @BeanParam Precondition precondition, byte[] body) {
    Fields fields = fieldsOf(path.id(), body);
    definitions.patch(
        path.id(), fields.without(AssetView.READ_ONLY).toJson(), precondition.with(fields));
    return read(path);
  }

  @POST
  @Path("pause")
  @RolesAllowed(Roles.OPERATOR)
  @Operation(summary = "Keep an asset's rows, and raise no alert for it, until it is resumed")
  public RestResponse<AssetView> pause(@BeanParam AssetPath path) {
    maintenanceEdits.pause(path.id(), visit.caller().name());
    return read(path);
  }

  @POST
  @Path("resume")
  @RolesAllowed(Roles.OPERATOR)
  @Operation(summary = "End a pause")
  public RestResponse<AssetView> resume(@BeanParam AssetPath path) {
    maintenanceEdits.resume(path.id(), visit.caller().name());
    return read(path);
  }

  @DELETE
  @RolesAllowed(Roles.ADMIN)
  @Operation(
      summary =
          "Delete an asset with its history, models, scores and alerts; its rows are then refused")
  public void delete(@BeanParam AssetPath path, @BeanParam Precondition precondition) {
    definitions.delete(path.id(), precondition.withRevision(null));
  }

  private Fields fieldsOf(AssetId id, byte[] body) {
    Fields fields = Bodies.fields(body);
    warnings.ifOther(fields, "site", id.site());
    warnings.ifOther(fields, "asset", id.asset());
    return fields;
  }

  private RestResponse<AssetView> answer(Response.Status status, AssetPath path) {
    AssetView view = assetViews.get(path.id());
    if (status == Response.Status.CREATED) {
      warnings.ifLike("asset", view.asset(), view.namesakes());
    }
    return Precondition.tagged(status, view, view.revision());
  }
}
