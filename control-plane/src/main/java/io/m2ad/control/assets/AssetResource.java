package io.m2ad.control.assets;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.control.api.ApiException;
import io.m2ad.control.api.Bodies;
import io.m2ad.control.history.HistoryTable;
import io.m2ad.control.models.ModelTable;
import io.m2ad.control.models.Pusher;
import io.m2ad.control.review.Reviews;
import io.m2ad.control.store.Database;
import io.m2ad.control.trainings.Training;
import io.m2ad.control.trainings.TrainingTable;
import io.m2ad.core.BadInputException;
import io.m2ad.core.series.Interval;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.protocol.AssetId;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestResponse;
import org.jdbi.v3.core.Handle;

/** Defines and reads an asset. */
@Path(AssetPath.TEMPLATE)
@Produces(MediaType.APPLICATION_JSON)
public class AssetResource {
  private final Database database;
  private final Pusher pusher;
  private final Reviews reviews;
  private final Clock clock;

  AssetResource(Database database, Pusher pusher, Reviews reviews, Clock clock) {
    this.clock = clock;
    this.database = database;
    this.pusher = pusher;
    this.reviews = reviews;
  }

  @GET
  @Operation(summary = "Read an asset, with its state and why it is not scoring, if so")
  public AssetView read(@BeanParam AssetPath path) {
    return database.read(db -> AssetView.of(db, path.in(db), clock.instant()));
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
  public RestResponse<AssetView> define(@BeanParam AssetPath path, byte[] body) {
    AssetId id = path.id();
    AssetDefinition given = AssetDefinition.from(Bodies.fields(body).without(AssetView.READ_ONLY));
    checkSources(given);
    RestResponse<AssetView> answer =
        database.write(
            db -> {
              AssetTable assets = new AssetTable(db);
              Optional<Asset> before = assets.find(id);
              Asset asset =
                  before
                      .map(old -> redefine(db, old, given))
                      .orElseGet(
                          () -> assets.create(id, given.withInterval(given.intervalOrHour())));
              return RestResponse.status(
                  before.isPresent() ? Response.Status.OK : Response.Status.CREATED,
                  AssetView.of(db, asset, clock.instant()));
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
  public AssetView change(@BeanParam AssetPath path, byte[] body) {
    ObjectNode patch = Bodies.fields(body).without(AssetView.READ_ONLY).toJson();
    AssetView answer =
        database.write(
            db -> {
              Asset asset = path.in(db);
              AssetDefinition changed = asset.definition().with(patch);
              checkSources(changed);
              return AssetView.of(db, redefine(db, asset, changed), clock.instant());
            });
    pusher.announce(path.id());
    return answer;
  }

  private static void checkSources(AssetDefinition definition) {
    try {
      definition.sources().forEach(source -> AssetId.checked("source", source));
    } catch (IllegalArgumentException e) {
      throw new BadInputException("sources: " + e.getMessage(), e);
    }
  }

  private Asset redefine(Handle db, Asset asset, AssetDefinition given) {
    Interval interval = Objects.requireNonNullElse(given.interval(), asset.interval());
    boolean trained =
        asset.intendedVersion() != null
            || new TrainingTable(db)
                .latest(asset)
                .filter(training -> training.state() != Training.State.FAILED)
                .isPresent();
    if (!interval.equals(asset.interval())
        && (trained || !new HistoryTable(db).fits(asset, interval))) {
      throw ApiException.conflict(
          "interval-in-use",
          "interval: the asset's stored rows or its model have the interval %s; use another asset for %s"
              .formatted(asset.interval(), interval));
    }
    if (asset.intendedVersion() != null) {
      // Refuses weights that leave the model in use nothing to score.
      new ModelTable(db).model(asset, asset.intendedVersion()).calibration().under(given);
    }
    Asset redefined = new AssetTable(db).redefine(asset, given.withInterval(interval));
    reviews.afterChange(db, redefined);
    return redefined;
  }
}
