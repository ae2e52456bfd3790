package io.m2ad.control.web.history;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.history.History;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.HistoryQuery;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Paging;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.SpanQuery;
import io.m2ad.control.web.http.Upload;
import io.m2ad.control.web.http.Warnings;
import io.m2ad.control.workflow.edits.HistoryImport;
import io.m2ad.control.workflow.edits.HistoryImports;
import io.m2ad.training.inspection.Inspection;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** Imports and reads an asset's rows. */
@Path(AssetPath.TEMPLATE + "/history")
@Produces(MediaType.APPLICATION_JSON)
public class HistoryResource {
  private final Assets assets;
  private final History history;
  private final HistoryImports historyImports;
  private final Warnings warnings;

  HistoryResource(
      Assets assets, History history, HistoryImports historyImports, Warnings warnings) {
    this.assets = assets;
    this.history = history;
    this.historyImports = historyImports;
    this.warnings = warnings;
  }

  @Schema(name = "Row")
  record RowView(Instant time, Map<String, Object> values) {}

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "Read the stored rows, oldest first")
  public Page<RowView> list(
      @BeanParam AssetPath path, @BeanParam SpanQuery span, @BeanParam Paging paging) {
    Asset asset = assets.get(path.id());
    return paging.of(
        (after, most) ->
            history.oldest(asset, span.after(after), most).stream()
                .map(row -> new RowView(row.time(), History.valuesOf(row)))
                .toList(),
        row -> row.time().getEpochSecond());
  }

  @POST
  @RolesAllowed(Roles.OPERATOR)
  @Upload
  @Consumes(Upload.TABLES)
  @Operation(summary = "Import a table as medians per interval; a file with a fault stores nothing")
  public HistoryImport importTable(
      @BeanParam AssetPath path,
      @BeanParam HistoryQuery query,
      @BeanParam ImportQuery once,
      @BeanParam TrainQuery train,
      byte[] body)
      throws IOException {
    return once.into(path.id(), body, query, historyImports, train.use())
        .withNotes(warnings::after);
  }

  @GET
  @Path("inspection")
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "Report each signal's data quality, and whether there is enough to train")
  public Inspection inspect(@BeanParam AssetPath path, @BeanParam SpanQuery span) {
    return history.inspect(assets.get(path.id()), span.span());
  }
}
