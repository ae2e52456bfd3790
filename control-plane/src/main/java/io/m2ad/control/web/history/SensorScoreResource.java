package io.m2ad.control.web.history;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.history.ScoreTable;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.CsvExport;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.SpanQuery;
import io.m2ad.control.workflow.archive.TableStreams;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.table.TypedFormat;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;

/** Exports an asset's scores as the table that a site's archive has of them. */
@Path(AssetPath.TEMPLATE)
public class SensorScoreResource {
  private final Assets assets;
  private final ScoreTable scores;

  SensorScoreResource(Assets assets, ScoreTable scores) {
    this.assets = assets;
    this.scores = scores;
  }

  @GET
  @Path("sensor-scores.csv")
  @Produces(CsvExport.MEDIA_TYPE)
  @RolesAllowed(Roles.VIEWER)
  @Operation(
      summary = "Export the scores with each sensor's observed and expected value and its share")
  @APIResponse(
      responseCode = "200",
      description = "A line per scored row and sensor",
      content = @Content(schema = @Schema(implementation = String.class)))
  public Response csv(@BeanParam AssetPath path, @BeanParam SpanQuery span) {
    return export(path, span, TypedFormat.CSV);
  }

  @GET
  @Path("sensor-scores.parquet")
  @Produces("application/vnd.apache.parquet")
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "Export the scores of each sensor as Parquet")
  @APIResponse(
      responseCode = "200",
      description = "A line per scored row and sensor",
      content = @Content(schema = @Schema(type = SchemaType.STRING, format = "binary")))
  public Response parquet(@BeanParam AssetPath path, @BeanParam SpanQuery span) {
    return export(path, span, TypedFormat.PARQUET);
  }

  private Response export(AssetPath path, SpanQuery span, TypedFormat format) {
    Asset asset = assets.get(path.id());
    TimeRange rows = span.span();
    StreamingOutput body =
        out ->
            TableStreams.write(
                format, scores.typed(), out, lines -> scores.export(asset, rows, lines));
    return Response.ok(body, format.mediaType())
        .header(
            "Content-Disposition",
            "attachment; filename=\"" + format.fileOf(asset.id().asset() + "-sensor-scores") + "\"")
        .build();
  }
}
