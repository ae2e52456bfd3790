package io.m2ad.control.web.models;

import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.Bodies;
import io.m2ad.control.web.http.RequestTimes;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.workflow.backtest.BackTest;
import io.m2ad.control.workflow.backtest.BackTests;
import io.m2ad.control.workflow.overview.AssetPlots;
import io.m2ad.core.settings.Fields;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;

/** Shows the alerts that a change would have raised. It stores nothing. */
@Path(AssetPath.TEMPLATE + "/backtests")
@Produces(MediaType.APPLICATION_JSON)
public class BackTestResource {
  /** The fields of a definition that need no training. */
  private static final List<String> TRIED =
      List.of(
          "significance", "falseAlertEvery", "signals", "ignore", "off", "rebase", "resolveAfter");

  private final BackTests backTests;
  private final RequestTimes times;

  BackTestResource(BackTests backTests, RequestTimes times) {
    this.times = times;
    this.backTests = backTests;
  }

  @Schema(
      name = "BackTestRequest",
      description =
          "Every field is optional; those of a definition are tried in place of the asset's")
  record Request(
      int modelVersion,
      Instant from,
      Instant to,
      @Schema(description = "In place of a significance or a budget") double threshold,
      double significance,
      String falseAlertEvery,
      @Schema(description = "Only \"weight\" has an effect")
          Map<String, Map<String, Double>> signals,
      List<String> ignore,
      String off,
      boolean rebase,
      int resolveAfter,
      @Schema(description = "Adds plots with so many points, up to 2,000") int points) {}

  @POST
  @RolesAllowed(Roles.OPERATOR)
  @Operation(summary = "Play stored rows through any model version, threshold and weights")
  @RequestBody(
      content =
          @Content(
              mediaType = MediaType.APPLICATION_JSON,
              schema = @Schema(implementation = Request.class)))
  public BackTest run(@BeanParam AssetPath path, byte[] body) throws InterruptedException {
    List<String> own = List.of("modelVersion", "from", "to", "threshold", "points");
    Fields fields =
        Bodies.fields(body)
            .only(Stream.concat(own.stream(), TRIED.stream()).toArray(String[]::new));
    Double threshold = fields.number("threshold", 1e-3, 1e9).orElse(null);
    if (threshold != null
        && (fields.names().contains("significance")
            || fields.names().contains("falseAlertEvery"))) {
      throw fields.error(
          "threshold",
          "takes the place of significance and falseAlertEvery; give one of the three");
    }
    return backTests.run(
        path.id(),
        new BackTests.Trial(
            fields.whole("modelVersion", 1, Integer.MAX_VALUE).map(Long::intValue).orElse(null),
            fields.without(own).toJson(),
            threshold,
            times.span(fields),
            fields.whole("points", 1, AssetPlots.MOST_POINTS).orElse(0L).intValue()));
  }
}
