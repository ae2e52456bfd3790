package io.m2ad.control.alerts;

import io.m2ad.control.access.Visit;
import io.m2ad.control.api.CsvExport;
import io.m2ad.control.api.Ordering;
import io.m2ad.control.api.Page;
import io.m2ad.control.api.Paging;
import io.m2ad.control.api.Queries;
import io.m2ad.control.store.Database;
import io.m2ad.protocol.Alert;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jspecify.annotations.Nullable;

/** Reads the alerts of all sites. */
@Path("/api/v1")
public class FleetAlertResource {
  private static final List<String> COLUMNS =
      List.of(
          "id",
          "site",
          "asset",
          "kind",
          "state",
          "start",
          "end",
          "reason",
          "score",
          "threshold",
          "top_sensors",
          "problem",
          "feedback",
          "acknowledged_by",
          "acknowledged_at");

  private final Database database;
  private final Visit visit;

  FleetAlertResource(Database database, Visit visit) {
    this.database = database;
    this.visit = visit;
  }

  @GET
  @Path("alerts")
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(summary = "List the alerts of all your sites, in the order of their arrival")
  public Page<AlertView> list(
      @QueryParam("site") @Parameter(description = "All your sites if not given")
          @Nullable String site,
      @BeanParam AlertFilter filter,
      @BeanParam Ordering ordering,
      @BeanParam Paging paging) {
    return database.read(
        db ->
            new AlertQueries(db)
                .ofFleet(visit.caller().within(Queries.text(site)), filter, ordering, paging));
  }

  @GET
  @Path("alerts.csv")
  @Produces(CsvExport.MEDIA_TYPE)
  @Operation(summary = "Export the same as one CSV file")
  @APIResponse(
      responseCode = "200",
      description = "A line per alert",
      content = @Content(schema = @Schema(implementation = String.class)))
  public Response export(
      @QueryParam("site") @Parameter(description = "All your sites if not given")
          @Nullable String site,
      @BeanParam AlertFilter filter) {
    List<String> sites = visit.caller().within(Queries.text(site));
    return CsvExport.of(
        "alerts",
        COLUMNS,
        (after, most) ->
            database.read(
                db ->
                    new AlertQueries(db)
                        .list(
                            filter.narrow(
                                new Ordering().after(after, "serial").among("site", sites)),
                            most)),
        AlertQueries.Found::serial,
        found -> cellsOf(found.view()));
  }

  private static Stream<?> cellsOf(AlertView view) {
    Alert alert = view.alert();
    return Stream.of(
        alert.id(),
        alert.site(),
        alert.asset(),
        alert.kind(),
        alert.state(),
        alert.start(),
        alert.end(),
        alert.reason(),
        alert.score(),
        alert.threshold(),
        alert.topSensors().stream().map(Alert.Sensor::signal).collect(Collectors.joining("|")),
        alert.problem() == null ? null : alert.problem().detail(),
        view.feedback(),
        view.acknowledgedBy(),
        view.acknowledgedAt());
  }
}
