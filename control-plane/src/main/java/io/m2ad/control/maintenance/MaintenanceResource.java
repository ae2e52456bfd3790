package io.m2ad.control.maintenance;

import io.m2ad.control.api.ApiException;
import io.m2ad.control.api.Bodies;
import io.m2ad.control.api.Page;
import io.m2ad.control.api.Paging;
import io.m2ad.control.assets.AssetPath;
import io.m2ad.control.history.HistoryTable;
import io.m2ad.control.review.Reviews;
import io.m2ad.control.store.Database;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.Fields;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import java.util.Objects;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestResponse;

/** Records the times in which people work on a machine. */
@Path(AssetPath.TEMPLATE + "/maintenance")
@Produces(MediaType.APPLICATION_JSON)
public class MaintenanceResource {
  /** The job reads those that it has not passed with every row. */
  private static final int MOST_AHEAD = 200;

  private static final int LONGEST_NOTE = 2000;

  private final Database database;
  private final Reviews reviews;

  MaintenanceResource(Database database, Reviews reviews) {
    this.database = database;
    this.reviews = reviews;
  }

  @Schema(name = "MaintenanceRequest")
  record Request(
      @Schema(required = true) Instant from,
      @Schema(required = true, description = "Not included") Instant to,
      String note) {}

  @GET
  @Operation(summary = "List the maintenance windows, in the order in which they were recorded")
  public Page<MaintenanceTable.Window> list(@BeanParam AssetPath path, @BeanParam Paging paging) {
    return database.read(
        db ->
            paging.of(
                (after, most) -> new MaintenanceTable(db).after(path.in(db), after, most),
                MaintenanceTable.Window::id));
  }

  @POST
  @Operation(
      summary =
          "Record past or planned maintenance: its rows raise no anomaly, and are not trained on")
  @RequestBody(
      content =
          @Content(
              mediaType = MediaType.APPLICATION_JSON,
              schema = @Schema(implementation = Request.class)))
  @APIResponse(
      responseCode = "201",
      description = "Recorded",
      content = @Content(schema = @Schema(implementation = MaintenanceTable.Window.class)))
  public RestResponse<MaintenanceTable.Window> add(@BeanParam AssetPath path, byte[] body) {
    Fields fields = Bodies.fields(body).only("from", "to", "note");
    Stream.of("from", "to").forEach(name -> fields.required(name, Bodies::time));
    TimeRange span = Bodies.span(fields);
    String note = fields.text("note").orElse(null);
    if (note != null && note.length() > LONGEST_NOTE) {
      throw fields.error(
          "note", "has %d characters, and the limit is %d".formatted(note.length(), LONGEST_NOTE));
    }
    reviews.byPerson(
        path,
        "maintenance",
        (db, asset) -> {
          MaintenanceTable table = new MaintenanceTable(db);
          table.put(asset, span, note);
          Instant reached =
              Objects.requireNonNullElse(new HistoryTable(db).last(asset), Instant.MIN);
          if (table.rows(asset).stream().filter(window -> window.to().isAfter(reached)).count()
              > MOST_AHEAD) {
            throw ApiException.conflict(
                "too-many-windows",
                "the asset has %d windows ahead of its rows, which is the limit"
                    .formatted(MOST_AHEAD));
          }
          return "maintenance is recorded from %s to %s".formatted(span.from(), span.to());
        });
    return RestResponse.status(
        Response.Status.CREATED,
        database.read(db -> new MaintenanceTable(db).find(path.in(db), span)).orElseThrow());
  }

  @DELETE
  @Path("{id}")
  @Operation(summary = "Remove a window; rows that were quiet in it are not scored again")
  public void remove(@BeanParam AssetPath path, @PathParam("id") long id) {
    reviews.byPerson(
        path,
        "maintenance",
        (db, asset) -> {
          MaintenanceTable table = new MaintenanceTable(db);
          MaintenanceTable.Window window =
              table
                  .find(asset, id)
                  .orElseThrow(
                      () -> ApiException.notFound("the asset has no maintenance window " + id));
          table.remove(window);
          return "the maintenance from %s to %s is removed".formatted(window.from(), window.to());
        });
  }
}
