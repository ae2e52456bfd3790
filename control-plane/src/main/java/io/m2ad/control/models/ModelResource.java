package io.m2ad.control.models;

import io.m2ad.control.api.ApiException;
import io.m2ad.control.api.Page;
import io.m2ad.control.api.Paging;
import io.m2ad.control.assets.AssetPath;
import io.m2ad.control.store.Database;
import io.m2ad.protocol.ModelPush;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** Lists an asset's models, and hands out their files. */
@Path(AssetPath.TEMPLATE + "/models")
public class ModelResource {
  private final Database database;

  ModelResource(Database database) {
    this.database = database;
  }

  @GET
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(summary = "List the model versions, oldest first")
  public Page<ModelSummary> list(@BeanParam AssetPath path, @BeanParam Paging paging) {
    return database.read(
        db ->
            paging.of(
                (after, most) -> new ModelTable(db).after(path.in(db), after, most),
                ModelSummary::version));
  }

  @GET
  @Path("{version}/file")
  @Produces(MediaType.APPLICATION_OCTET_STREAM)
  @Operation(summary = "Download a model file, for m2ad detect")
  public byte[] file(@BeanParam AssetPath path, @PathParam("version") int version) {
    return database
        .read(db -> new ModelTable(db).push(path.in(db), version))
        .map(ModelPush::file)
        .orElseThrow(() -> ApiException.notFound("the asset has no model " + version));
  }
}
