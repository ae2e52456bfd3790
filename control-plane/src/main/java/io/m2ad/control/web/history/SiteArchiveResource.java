package io.m2ad.control.web.history;

import io.m2ad.control.asset.Sites;
import io.m2ad.control.web.http.Queries;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.SitePath;
import io.m2ad.control.web.http.SpanQuery;
import io.m2ad.control.workflow.archive.SiteExports;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.table.TypedFormat;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jspecify.annotations.Nullable;

/** Exports a site's archive. */
@Path(SitePath.TEMPLATE + "/archive")
public class SiteArchiveResource {
  private static final String ZIP = "application/zip";

  private final Sites sites;
  private final SiteExports exports;

  SiteArchiveResource(Sites sites, SiteExports exports) {
    this.sites = sites;
    this.exports = exports;
  }

  @GET
  @Produces(ZIP)
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "Export all that the site's assets have; a span limits the rows and scores")
  @APIResponse(
      responseCode = "200",
      description = "A zip of tables and models",
      content = @Content(schema = @Schema(type = SchemaType.STRING, format = "binary")))
  public Response export(
      @BeanParam SitePath path,
      @QueryParam("format")
          @Parameter(
              description =
                  "The format of the archive's tables: csv, which is the default, or parquet")
          @Nullable String tables,
      @BeanParam SpanQuery span) {
    String site = sites.get(path.name()).name();
    TypedFormat format =
        Queries.choice("format", tables, TypedFormat.class).orElse(TypedFormat.CSV);
    TimeRange rows = span.span();
    StreamingOutput body = out -> exports.write(site, format, rows, out);
    return Response.ok(body, ZIP)
        .header("Content-Disposition", "attachment; filename=\"" + site + ".zip\"")
        .build();
  }
}
