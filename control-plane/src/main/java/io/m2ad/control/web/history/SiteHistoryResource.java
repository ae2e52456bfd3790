package io.m2ad.control.web.history;

import io.m2ad.control.web.http.HistoryQuery;
import io.m2ad.control.web.http.MatchQuery;
import io.m2ad.control.web.http.Queries;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.SitePath;
import io.m2ad.control.web.http.Upload;
import io.m2ad.control.web.http.Warnings;
import io.m2ad.control.workflow.edits.FilePreview;
import io.m2ad.control.workflow.edits.FilePreviews;
import io.m2ad.control.workflow.edits.SiteImport;
import io.m2ad.control.workflow.edits.SiteImports;
import io.m2ad.control.workflow.uploads.UploadedFile;
import io.m2ad.core.BadInputException;
import io.m2ad.protocol.AssetId;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** Imports the rows of several machines from one file. */
@Path(SitePath.TEMPLATE + "/history")
@Produces(MediaType.APPLICATION_JSON)
public class SiteHistoryResource {
  private final SiteImports siteImports;
  private final Warnings warnings;
  private final FilePreviews previews;

  SiteHistoryResource(SiteImports siteImports, Warnings warnings, FilePreviews previews) {
    this.siteImports = siteImports;
    this.warnings = warnings;
    this.previews = previews;
  }

  @POST
  @RolesAllowed(Roles.OPERATOR)
  @Upload
  @Consumes(Upload.TABLES)
  @Operation(
      summary =
          "Import a table of several machines, each to its own asset, which is made if it is new")
  public SiteImport importTable(
      @BeanParam SitePath path,
      @BeanParam HistoryQuery query,
      @BeanParam ImportQuery once,
      @BeanParam MatchQuery matches,
      @BeanParam TrainQuery train,
      byte[] body)
      throws IOException {
    return siteImports
        .importTable(
            path.name(),
            once.file(body, query),
            new SiteImports.Plan(
                once.interval(), matches.matches(), matches.isPreview(), train.use()))
        .withNotes(warnings::after);
  }

  @POST
  @Path("preview")
  @RolesAllowed(Roles.OPERATOR)
  @Upload
  @Consumes(Upload.TABLES)
  @Operation(summary = "Show how a table would be read, and its quality; it stores nothing")
  public FilePreview preview(
      @BeanParam SitePath path,
      @BeanParam HistoryQuery query,
      @BeanParam ImportQuery once,
      @BeanParam MatchQuery matches,
      @QueryParam("asset")
          @Parameter(
              description = "The file's one asset; without it, each machine in the file is one")
          @Nullable String asset,
      @QueryParam("plot")
          @Parameter(description = "The machine whose values are given; the first if not given")
          @Nullable String plot,
      byte[] body)
      throws IOException {
    UploadedFile file = once.file(body, query);
    String name = Queries.text(asset);
    if (name == null) {
      return previews.ofMachines(path.name(), file, once.interval(), matches.matches(), plot);
    }
    AssetId.fault("asset", name)
        .ifPresent(
            fault -> {
              throw BadInputException.ofField("asset", fault);
            });
    return previews.ofAsset(new AssetId(path.name(), name), file, once.interval());
  }
}
