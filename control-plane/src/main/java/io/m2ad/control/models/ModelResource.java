package io.m2ad.control.models;

import io.m2ad.control.api.ApiException;
import io.m2ad.control.api.Page;
import io.m2ad.control.api.Paging;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.assets.AssetPath;
import io.m2ad.control.assets.AssetTable;
import io.m2ad.control.review.Reviews;
import io.m2ad.control.store.Database;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import io.m2ad.lifecycle.retraining.Version;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Clock;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jdbi.v3.core.Handle;

/** Lists an asset's models, hands out their files, and lets a person choose among them. */
@Path(AssetPath.TEMPLATE + "/models")
@Produces(MediaType.APPLICATION_JSON)
public class ModelResource {
  private final Database database;
  private final Reviews reviews;
  private final Clock clock;

  ModelResource(Database database, Reviews reviews, Clock clock) {
    this.database = database;
    this.reviews = reviews;
    this.clock = clock;
  }

  @GET
  @Operation(summary = "List the model versions, oldest first")
  public Page<ModelView> list(@BeanParam AssetPath path, @BeanParam Paging paging) {
    return database.read(
        db ->
            paging.of(
                (after, most) -> new ModelTable(db).after(path.in(db), after, most),
                view -> view.summary().version()));
  }

  @GET
  @Path("{version}")
  @Operation(summary = "Read one version, with why it was made and how it compared")
  public ModelView read(@BeanParam AssetPath path, @PathParam("version") int version) {
    return database.read(db -> new ModelTable(db).after(path.in(db), version - 1L, 1)).stream()
        .filter(view -> view.summary().version() == version)
        .findFirst()
        .orElseThrow(() -> unknown(version));
  }

  @GET
  @Path("{version}/file")
  @Produces(MediaType.APPLICATION_OCTET_STREAM)
  @Operation(summary = "Download a model file, for m2ad detect")
  public byte[] file(@BeanParam AssetPath path, @PathParam("version") int version) {
    return database
        .read(db -> new ModelTable(db).file(path.in(db), version))
        .orElseThrow(() -> unknown(version));
  }

  @POST
  @Path("{version}/approve")
  @Operation(summary = "Put a proposed model to use; this ends a pin")
  public ModelView approve(@BeanParam AssetPath path, @PathParam("version") int version) {
    reviews.byPerson(
        path,
        "approve",
        (db, asset) ->
            use(
                db,
                asset,
                proposed(db, asset, version),
                false,
                "model %d is approved".formatted(version)));
    return read(path, version);
  }

  @POST
  @Path("{version}/reject")
  @Operation(summary = "Turn a proposed model down")
  public ModelView reject(@BeanParam AssetPath path, @PathParam("version") int version) {
    reviews.byPerson(
        path,
        "reject",
        (db, asset) -> {
          String reason = "model %d is turned down".formatted(version);
          new ModelTable(db)
              .move(asset, proposed(db, asset, version), Version.State.REJECTED, reason);
          return reason;
        });
    return read(path, version);
  }

  @POST
  @Path("{version}/pin")
  @Operation(summary = "Use this version, even a rejected one, until a person says otherwise")
  public ModelView pin(@BeanParam AssetPath path, @PathParam("version") int version) {
    reviews.byPerson(
        path,
        "pin",
        (db, asset) ->
            use(
                db,
                asset,
                find(db, asset, version).number(),
                true,
                "model %d is pinned".formatted(version)));
    return read(path, version);
  }

  @POST
  @Path("unpin")
  @Operation(summary = "Let the policy choose models again")
  public ModelView unpin(@BeanParam AssetPath path) {
    reviews.byPerson(
        path,
        "unpin",
        (db, asset) ->
            use(db, asset, inUse(asset), false, "model %d is not pinned".formatted(inUse(asset))));
    return read(path, inUse(database.read(path::in)));
  }

  @POST
  @Path("rollback")
  @Operation(summary = "Go back to the newest earlier version that was in use, and pin it")
  public ModelView rollBack(@BeanParam AssetPath path) {
    reviews.byPerson(
        path,
        "roll-back",
        (db, asset) -> {
          int current = inUse(asset);
          int earlier =
              new ActivationTable(db)
                  .all(asset).stream()
                      .mapToInt(Activation::version)
                      .filter(version -> version < current)
                      .max()
                      .orElseThrow(
                          () ->
                              ApiException.conflict(
                                  "no-earlier-model",
                                  "no version before model %d was ever in use".formatted(current)));
          return use(
              db,
              asset,
              earlier,
              true,
              "model %d is rolled back to model %d, which is pinned".formatted(current, earlier));
        });
    return read(path, inUse(database.read(path::in)));
  }

  private String use(Handle db, Asset asset, int version, boolean pinned, String reason) {
    if (!Objects.equals(asset.intendedVersion(), version)) {
      try {
        new ModelTable(db).model(asset, version).calibration().under(asset.definition());
      } catch (BadInputException e) {
        throw ApiException.conflict(
            "no-sensor-left", "the definition excludes every sensor of model " + version);
      }
      new ActivationTable(db).activate(asset, version, reason, clock.instant());
    }
    new AssetTable(db).pin(asset, pinned);
    return reason;
  }

  private static int inUse(Asset asset) {
    return Optional.ofNullable(asset.intendedVersion())
        .orElseThrow(() -> ApiException.conflict("no-model", "the asset has no model yet"));
  }

  private static int proposed(Handle db, Asset asset, int version) {
    Version.State state = find(db, asset, version).state();
    if (state != Version.State.PROPOSED) {
      throw ApiException.conflict(
          "not-proposed",
          "model %d is %s, not proposed; pin it to use it anyway"
              .formatted(version, Fields.spelling(state)));
    }
    return version;
  }

  private static Version find(Handle db, Asset asset, int version) {
    return new ModelTable(db).find(asset, version).orElseThrow(() -> unknown(version));
  }

  private static ApiException unknown(int version) {
    return ApiException.notFound("the asset has no model " + version);
  }
}
