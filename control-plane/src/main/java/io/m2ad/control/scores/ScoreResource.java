package io.m2ad.control.scores;

import io.m2ad.control.api.Page;
import io.m2ad.control.api.Paging;
import io.m2ad.control.api.Queries;
import io.m2ad.control.api.SpanQuery;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.assets.AssetPath;
import io.m2ad.control.store.Database;
import io.m2ad.protocol.ScoredRow;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** Reads an asset's scores. */
@Path(AssetPath.TEMPLATE + "/scores")
@Produces(MediaType.APPLICATION_JSON)
public class ScoreResource {
  private static final int MOST_POINTS = 5000;

  private final Database database;

  ScoreResource(Database database) {
    this.database = database;
  }

  @GET
  @Operation(summary = "List the scored rows, oldest first")
  public Page<ScoredRow> list(
      @BeanParam AssetPath path,
      @BeanParam SpanQuery span,
      @BeanParam Paging paging,
      @QueryParam("points")
          @Parameter(
              description =
                  "Up to 5,000. Cuts the span into so many equal parts, and gives the worst row of"
                      + " each, all in one answer")
          @Nullable String points) {
    return database.read(
        db -> {
          Asset asset = path.in(db);
          ScoreQueries scores = new ScoreQueries(db, asset);
          return Queries.whole("points", points, 1, MOST_POINTS)
              .map(most -> new Page<>(scores.worstPerPart(span.span(), most).rows(), null))
              .orElseGet(
                  () ->
                      paging.of(
                          (after, most) -> scores.oldest(span.after(after), most),
                          row -> row.time().getEpochSecond()));
        });
  }
}
