package io.m2ad.control.web.assets;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.m2ad.control.asset.Sites;
import io.m2ad.control.web.http.Bodies;
import io.m2ad.control.web.http.CsvExport;
import io.m2ad.control.web.http.FleetQuery;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Paging;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.SitePath;
import io.m2ad.control.web.http.Upload;
import io.m2ad.control.web.http.Warnings;
import io.m2ad.control.workflow.edits.AssetImport;
import io.m2ad.control.workflow.edits.AssetImports;
import io.m2ad.control.workflow.overview.AssetSummary;
import io.m2ad.control.workflow.overview.Fleet;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.table.ReadOptions;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.jspecify.annotations.Nullable;

/** Lists a site's assets, and defines many at once. */
@Path(SitePath.TEMPLATE + "/assets")
@Produces(MediaType.APPLICATION_JSON)
public class SiteAssetResource {
  private final Sites sites;
  private final AssetImports assetImports;
  private final Fleet fleet;
  private final Warnings warnings;

  SiteAssetResource(Sites sites, AssetImports assetImports, Fleet fleet, Warnings warnings) {
    this.sites = sites;
    this.assetImports = assetImports;
    this.fleet = fleet;
    this.warnings = warnings;
  }

  @Schema(name = "AssetImportRequest")
  record Request(
      @Schema(required = true, description = "Each has \"asset\", and any fields of a definition")
          List<Map<String, Object>> items) {}

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "List a site's assets, oldest first or by what needs a person")
  public Page<AssetSummary> list(
      @BeanParam SitePath path, @BeanParam FleetQuery query, @BeanParam Paging paging) {
    return query.page(fleet, List.of(sites.get(path.name()).name()), paging);
  }

  @POST
  @RolesAllowed(Roles.OPERATOR)
  @Upload
  @Operation(summary = "Make or change many assets; an import with a fault changes nothing")
  @RequestBody(
      content = {
        @Content(
            mediaType = MediaType.APPLICATION_JSON,
            schema = @Schema(implementation = Request.class)),
        @Content(mediaType = CsvExport.MEDIA_TYPE, schema = @Schema(implementation = String.class)),
        @Content(
            mediaType = Upload.WORKBOOK,
            schema = @Schema(implementation = String.class, format = "binary"))
      })
  public AssetImport importAll(
      @BeanParam SitePath path,
      @Context HttpHeaders headers,
      @QueryParam("encoding")
          @Parameter(
              description =
                  "The code page of a CSV file that is not Unicode; windows-1252 if not given")
          @Nullable String encoding,
      byte[] body)
      throws IOException {
    String type = String.valueOf(headers.getHeaderString(HttpHeaders.CONTENT_TYPE));
    if (isJson(type, body)) {
      return assetImports
          .ofJson(path.name(), Bodies.uploadedFields(body))
          .withNotes(warnings::after);
    }
    ReadOptions options =
        ReadOptions.from(
            Fields.of(JsonNodeFactory.instance.objectNode().put("encoding", encoding)),
            ReadOptions.Voice.QUERY);
    return assetImports.ofTable(path.name(), body, options).withNotes(warnings::after);
  }

  /** Bytes of no stated kind are JSON if they start as an object does. */
  private static boolean isJson(String type, byte[] body) {
    if (type.startsWith(MediaType.APPLICATION_OCTET_STREAM)) {
      return new String(body, 0, Math.min(body.length, 100), UTF_8).matches("(?s)\\W*?\\{.*");
    }
    return !type.matches("text/.*|application/(vnd\\.|(x-)?g?zip|x-parquet).*");
  }
}
