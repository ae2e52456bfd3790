package io.m2ad.control.web.history;

import io.m2ad.control.asset.Assets;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.HistoryQuery;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.Upload;
import io.m2ad.control.web.http.Warnings;
import io.m2ad.control.workflow.edits.HistoryImport;
import io.m2ad.control.workflow.edits.HistoryImports;
import io.m2ad.protocol.AssetId;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.util.Set;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** Takes rows by HTTP that are scored like those from the broker. */
@Path(AssetPath.TEMPLATE + "/rows")
@Produces(MediaType.APPLICATION_JSON)
public class LiveRowResource {
  private final Assets assets;
  private final HistoryImports historyImports;
  private final Warnings warnings;

  LiveRowResource(Assets assets, HistoryImports historyImports, Warnings warnings) {
    this.assets = assets;
    this.historyImports = historyImports;
    this.warnings = warnings;
  }

  /** As from an agent, rows under the earlier name of a moved asset follow it. */
  @POST
  @RolesAllowed(Roles.OPERATOR)
  @Upload
  @Consumes(Upload.TABLES)
  @Operation(
      summary = "Take a table as live rows, which are stored and scored once and raise alerts")
  public HistoryImport take(
      @BeanParam AssetPath path,
      @BeanParam HistoryQuery query,
      @BeanParam ImportQuery once,
      byte[] body)
      throws IOException {
    AssetId id = assets.movedTo(Set.of(path.id())).getOrDefault(path.id(), path.id());
    return once.into(id, body, query, historyImports, HistoryImports.Use.LIVE)
        .withNotes(warnings::after);
  }
}
