package io.m2ad.control.web.models;

import io.m2ad.control.asset.Assets;
import io.m2ad.control.model.Models;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Paging;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.workflow.edits.ModelChoices;
import io.m2ad.control.workflow.overview.ModelView;
import io.m2ad.control.workflow.overview.ModelViews;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** Lists an asset's models, hands out their files, and lets a person choose among them. */
@Path(AssetPath.TEMPLATE + "/models")
@Produces(MediaType.APPLICATION_JSON)
public class ModelResource {
  private final Assets assets;
  private final Models models;
  private final ModelChoices modelChoices;
  private final ModelViews modelViews;

  ModelResource(Assets assets, Models models, ModelChoices modelChoices, ModelViews modelViews) {
    this.assets = assets;
    this.models = models;
    this.modelChoices = modelChoices;
    this.modelViews = modelViews;
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "List the model versions, oldest first")
  public Page<ModelView> list(@BeanParam AssetPath path, @BeanParam Paging paging) {
    return paging.of(
        (after, most) -> modelViews.after(path.id(), after, most),
        view -> view.summary().version());
  }

  @GET
  @Path("{version}")
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "Read one version, with why it was made and how it compared")
  public ModelView read(@BeanParam AssetPath path, @PathParam("version") int version) {
    return modelViews.get(path.id(), version);
  }

  @GET
  @Path("{version}/file")
  @RolesAllowed(Roles.VIEWER)
  @Produces(MediaType.APPLICATION_OCTET_STREAM)
  @Operation(summary = "Download a model file, for m2ad detect")
  public byte[] file(@BeanParam AssetPath path, @PathParam("version") int version) {
    return models.file(assets.get(path.id()), version).orElseThrow(() -> Models.unknown(version));
  }

  @POST
  @Path("{version}/approve")
  @RolesAllowed(Roles.OPERATOR)
  @Operation(summary = "Put a proposed model to use; this ends a pin")
  public ModelView approve(@BeanParam AssetPath path, @PathParam("version") int version) {
    modelChoices.approve(path.id(), version);
    return read(path, version);
  }

  @POST
  @Path("{version}/reject")
  @RolesAllowed(Roles.OPERATOR)
  @Operation(summary = "Turn a proposed model down")
  public ModelView reject(@BeanParam AssetPath path, @PathParam("version") int version) {
    modelChoices.reject(path.id(), version);
    return read(path, version);
  }

  @POST
  @Path("{version}/pin")
  @RolesAllowed(Roles.OPERATOR)
  @Operation(summary = "Use this version, even a rejected one, until a person says otherwise")
  public ModelView pin(@BeanParam AssetPath path, @PathParam("version") int version) {
    modelChoices.pin(path.id(), version);
    return read(path, version);
  }

  @POST
  @Path("unpin")
  @RolesAllowed(Roles.OPERATOR)
  @Operation(summary = "Unpin the model, so that m2ad chooses the model in use again")
  public ModelView unpin(@BeanParam AssetPath path) {
    modelChoices.unpin(path.id());
    return modelViews.inUse(path.id());
  }

  @POST
  @Path("rollback")
  @RolesAllowed(Roles.OPERATOR)
  @Operation(summary = "Go back to the newest earlier version that was in use, and pin it")
  public ModelView rollBack(@BeanParam AssetPath path) {
    modelChoices.rollBack(path.id());
    return modelViews.inUse(path.id());
  }
}
