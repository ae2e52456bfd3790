package io.m2ad.control.web.alerts;

import io.m2ad.control.alert.AlertLists;
import io.m2ad.control.alert.AlertView;
import io.m2ad.control.alert.Appraisal;
import io.m2ad.control.alert.SimilarFaults;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.web.http.AlertQuery;
import io.m2ad.control.web.http.CsvExport;
import io.m2ad.control.web.http.Ordering;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Paging;
import io.m2ad.control.web.http.Queries;
import io.m2ad.control.web.http.Roles;
import io.m2ad.lifecycle.prognosis.TimeToLimit;
import io.m2ad.protocol.Alert;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Optional;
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
  private static final String SEARCH =
      "Words that must all be in site/asset or its description, labels or place";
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
          "acknowledged_at",
          "priority",
          "sentence",
          "diagnosis",
          "component",
          "cause",
          "action",
          "limit_earliest",
          "limit_latest");

  private final AlertLists alertLists;
  private final SimilarFaults similarFaults;
  private final Visit visit;
  private final Assets assets;

  FleetAlertResource(
      AlertLists alertLists, SimilarFaults similarFaults, Visit visit, Assets assets) {
    this.similarFaults = similarFaults;
    this.alertLists = alertLists;
    this.visit = visit;
    this.assets = assets;
  }

  @GET
  @Path("alerts")
  @RolesAllowed(Roles.VIEWER)
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(summary = "List the alerts of all your sites, in the order of their arrival")
  public Page<AlertView> list(
      @QueryParam("site") @Parameter(description = "All your sites if not given")
          @Nullable String site,
      @QueryParam("q") @Parameter(description = SEARCH) @Nullable String search,
      @BeanParam AlertQuery filter,
      @BeanParam Ordering ordering,
      @BeanParam Paging paging) {
    List<String> within = visit.caller().within(Queries.text(site));
    Optional<List<Long>> keys = assets.foundBy(search, within);
    return paging
        .of(
            (after, most) ->
                alertLists.ofFleet(within, keys, filter.filter(), ordering.slice(after, most)),
            found -> ordering.key(found.serial()))
        .map(AlertLists.Found::view)
        .map(similarFaults.adder());
  }

  @GET
  @Path("alerts.csv")
  @RolesAllowed(Roles.VIEWER)
  @Produces(CsvExport.MEDIA_TYPE)
  @Operation(summary = "Export the alerts of all your sites as one CSV file")
  @APIResponse(
      responseCode = "200",
      description = "A line per alert",
      content = @Content(schema = @Schema(implementation = String.class)))
  public Response export(
      @QueryParam("site") @Parameter(description = "All your sites if not given")
          @Nullable String site,
      @QueryParam("q") @Parameter(description = SEARCH) @Nullable String search,
      @BeanParam AlertQuery filter) {
    List<String> sites = visit.caller().within(Queries.text(site));
    Optional<List<Long>> keys = assets.foundBy(search, sites);
    return CsvExport.of(
        "alerts",
        COLUMNS,
        (after, most) ->
            alertLists.ofFleet(sites, keys, filter.filter(), new Ordering().slice(after, most)),
        AlertLists.Found::serial,
        found -> cellsOf(found.view()));
  }

  private static Stream<?> cellsOf(AlertView view) {
    Alert alert = view.alert();
    TimeToLimit limit = view.appraisal().timeToLimit();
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
        view.acknowledgedAt(),
        view.appraisal().priority().toString(),
        view.appraisal().sentence(),
        Optional.ofNullable(view.appraisal().diagnosis()).map(Appraisal.Cause::source).orElse(null),
        view.notes().component(),
        view.notes().cause(),
        view.notes().action(),
        limit == null ? null : limit.earliest(),
        limit == null ? null : limit.latest());
  }
}
