package io.m2ad.control.assets;

import io.m2ad.control.access.Visit;
import io.m2ad.control.alerts.AlertTable;
import io.m2ad.control.api.Bodies;
import io.m2ad.control.api.Precondition;
import io.m2ad.control.maintenance.Pauses;
import io.m2ad.control.models.Pusher;
import io.m2ad.control.review.Reviews;
import io.m2ad.control.store.Database;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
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
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestResponse;
import org.jdbi.v3.core.Handle;

/** Defines, reads, pauses and deletes an asset. */
@Path(AssetPath.TEMPLATE)
@Produces(MediaType.APPLICATION_JSON)
public class AssetResource {
  private final Database database;
  private final Definitions definitions;
  private final Pusher pusher;
  private final Reviews reviews;
  private final Visit visit;
  private final Clock clock;

  AssetResource(
      Database database,
      Definitions definitions,
      Pusher pusher,
      Reviews reviews,
      Visit visit,
      Clock clock) {
    this.database = database;
    this.definitions = definitions;
    this.pusher = pusher;
    this.reviews = reviews;
    this.visit = visit;
    this.clock = clock;
  }

  @GET
  @Operation(summary = "Read an asset, with its state and why it is not scoring, if so")
  public RestResponse<AssetView> read(@BeanParam AssetPath path) {
    return database.read(db -> answer(Response.Status.OK, db, path.in(db)));
  }

  @PUT
  @Operation(summary = "Define an asset, and its site if that is new")
  @RequestBody(
      content =
          @Content(
              mediaType = MediaType.APPLICATION_JSON,
              schema = @Schema(implementation = AssetView.Definition.class)))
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
    Fields fields = Bodies.fields(body);
    AssetDefinition given = AssetDefinition.from(fields.without(AssetView.READ_ONLY));
    RestResponse<AssetView> answer =
        database.write(
            db -> {
              Optional<Asset> before = new AssetTable(db).find(id);
              precondition.check(before.map(Definitions::revisionOf).orElse(null), fields);
              Asset asset = definitions.put(db, id, given);
              visit.note(
                  Definitions.changes(
                      before.map(Asset::definition).orElse(AssetDefinition.DEFAULT),
                      asset.definition()));
              return answer(
                  before.isPresent() ? Response.Status.OK : Response.Status.CREATED, db, asset);
            });
    pusher.announce(id);
    return answer;
  }

  @PATCH
  @Operation(
      summary =
          "Change some fields of the definition, by a JSON merge patch; null restores a default")
  @RequestBody(
      content =
          @Content(
              mediaType = "application/merge-patch+json",
              schema = @Schema(implementation = AssetView.Definition.class)))
  public RestResponse<AssetView> change(
      @BeanParam AssetPath path, @BeanParam Precondition precondition, byte[] body) {
    Fields fields = Bodies.fields(body);
    RestResponse<AssetView> answer =
        database.write(
            db -> {
              Asset before = path.in(db);
              Asset asset =
                  definitions.patch(
                      db,
                      before,
                      fields.without(AssetView.READ_ONLY).toJson(),
                      precondition,
                      fields);
              visit.note(Definitions.changes(before.definition(), asset.definition()));
              return answer(Response.Status.OK, db, asset);
            });
    pusher.announce(path.id());
    return answer;
  }

  @POST
  @Path("pause")
  @Operation(summary = "Keep an asset's rows, and raise no alert for it, until it is resumed")
  public RestResponse<AssetView> pause(@BeanParam AssetPath path) {
    reviews.byPerson(
        path,
        "pause",
        (db, asset) -> {
          new Pauses(db, asset).begin(clock.instant());
          return "the asset is paused by " + visit.caller().name();
        });
    return read(path);
  }

  @POST
  @Path("resume")
  @Operation(summary = "End a pause")
  public RestResponse<AssetView> resume(@BeanParam AssetPath path) {
    reviews.byPerson(
        path,
        "resume",
        (db, asset) -> {
          new Pauses(db, asset).end(clock.instant());
          return "the asset is resumed by " + visit.caller().name();
        });
    return read(path);
  }

  @DELETE
  @Operation(
      summary =
          "Delete an asset with its history, models, scores and alerts; its rows are then refused")
  public void delete(@BeanParam AssetPath path, @BeanParam Precondition precondition) {
    List<Alert> ended =
        database.write(
            db -> {
              Asset asset = path.in(db);
              precondition.check(Definitions.revisionOf(asset), Bodies.fields(null));
              List<Alert> ends = new AlertTable(db).endAll(asset, clock.instant());
              new AssetTable(db).delete(asset);
              return ends;
            });
    pusher.announceDeleted(path.id(), ended);
  }

  private RestResponse<AssetView> answer(Response.Status status, Handle db, Asset asset) {
    AssetView view = AssetView.of(db, asset, clock.instant());
    return Precondition.tagged(status, view, view.revision());
  }
}
