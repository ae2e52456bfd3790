package io.m2ad.control.backtests;

import io.m2ad.control.api.ApiException;
import io.m2ad.control.api.Bodies;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.assets.AssetPath;
import io.m2ad.control.models.ModelTable;
import io.m2ad.control.scores.PlotResource;
import io.m2ad.control.store.Database;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.Fields;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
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

  private final Database database;

  /** Each holds its rows in memory, so they take turns. */
  private final Semaphore turn = new Semaphore(1, true);

  BackTestResource(Database database) {
    this.database = database;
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
    Optional<Integer> asked =
        fields.whole("modelVersion", 1, Integer.MAX_VALUE).map(Long::intValue);
    TimeRange span = Bodies.span(fields);
    if (!turn.tryAcquire(1, TimeUnit.MINUTES)) {
      throw new ApiException(
          Response.Status.TOO_MANY_REQUESTS,
          "busy",
          "other back-tests are running; ask again later");
    }
    try {
      return database.read(
          db -> {
            Asset asset = path.in(db);
            int version =
                asked
                    .or(() -> Optional.ofNullable(asset.intendedVersion()))
                    .orElseThrow(
                        () -> ApiException.conflict("no-model", "the asset has no model yet"));
            if (new ModelTable(db).find(asset, version).isEmpty()) {
              throw ApiException.notFound("the asset has no model " + version);
            }
            return BackTest.run(
                db,
                asset,
                version,
                asset.definition().with(fields.without(own).toJson()),
                threshold,
                span,
                fields.whole("points", 1, PlotResource.MOST_POINTS).orElse(0L).intValue());
          });
    } finally {
      turn.release();
    }
  }
}
