package io.m2ad.control.alerts;

import io.m2ad.control.api.ApiException;
import io.m2ad.control.api.Bodies;
import io.m2ad.control.api.Page;
import io.m2ad.control.api.Paging;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.assets.AssetPath;
import io.m2ad.control.review.Reviews;
import io.m2ad.control.store.Database;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import io.m2ad.lifecycle.journal.Feedback;
import io.m2ad.protocol.Alert;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** Reads an asset's alerts, and takes feedback on them. */
@Path(AssetPath.TEMPLATE + "/alerts")
@Produces(MediaType.APPLICATION_JSON)
public class AlertResource {
  private final Database database;
  private final Reviews reviews;

  AlertResource(Database database, Reviews reviews) {
    this.database = database;
    this.reviews = reviews;
  }

  @Schema(name = "AlertFeedback")
  record Request(
      @Schema(
              enumeration = {"fault", "false-alarm", "new-normal"},
              required = true)
          String verdict) {}

  @GET
  @Operation(summary = "List the alerts, one per episode, oldest first")
  public Page<AlertTable.Stored> list(
      @BeanParam AssetPath path,
      @BeanParam Paging paging,
      @QueryParam("kind") @Parameter(description = "anomaly or data-quality; both if not given")
          @Nullable String kind) {
    if (kind != null && !List.of(Alert.ANOMALY, Alert.DATA_QUALITY).contains(kind)) {
      throw new BadInputException(
          "kind: " + BadInputException.quote(kind) + " is not one of anomaly, data-quality");
    }
    return database.read(
        db ->
            paging.of(
                (after, most) -> new AlertTable(db).after(path.in(db), kind, after, most),
                stored -> AlertTable.positionOf(stored.alert())));
  }

  @GET
  @Path("{id}")
  @Operation(summary = "Read one alert")
  public AlertTable.Stored read(@BeanParam AssetPath path, @PathParam("id") String id) {
    return database.read(db -> find(db, path.in(db), id));
  }

  @PUT
  @Path("{id}/feedback")
  @Operation(summary = "Say whether an anomaly was a fault, a false alarm or a new normal")
  @RequestBody(
      content =
          @Content(
              mediaType = MediaType.APPLICATION_JSON,
              schema = @Schema(implementation = Request.class)))
  public AlertTable.Stored give(
      @BeanParam AssetPath path, @PathParam("id") String id, byte[] body) {
    Fields fields = Bodies.fields(body).only("verdict");
    return set(
        path,
        id,
        fields.choice("verdict", Feedback.class).orElseThrow(() -> fields.missing("verdict")));
  }

  @DELETE
  @Path("{id}/feedback")
  @Operation(summary = "Take feedback back")
  public AlertTable.Stored withdraw(@BeanParam AssetPath path, @PathParam("id") String id) {
    return set(path, id, null);
  }

  private AlertTable.Stored set(AssetPath path, String id, @Nullable Feedback feedback) {
    reviews.byPerson(
        path,
        "feedback",
        (db, asset) -> {
          Alert alert = find(db, asset, id).alert();
          if (alert.problem() != null) {
            throw ApiException.conflict(
                "not-an-anomaly",
                "feedback is for anomalies; to end this alert, repair or exclude its signals");
          }
          new AlertTable(db).setFeedback(asset, id, feedback);
          return "the alert from %s is %s"
              .formatted(
                  alert.start(),
                  feedback == null ? "no longer marked" : "marked as " + Fields.spelling(feedback));
        });
    return read(path, id);
  }

  private static AlertTable.Stored find(Handle db, Asset asset, String id) {
    return new AlertTable(db)
        .find(asset, id)
        .orElseThrow(
            () -> ApiException.notFound("the asset has no alert " + BadInputException.quote(id)));
  }
}
