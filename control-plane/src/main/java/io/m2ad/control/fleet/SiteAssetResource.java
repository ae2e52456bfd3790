package io.m2ad.control.fleet;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.m2ad.control.access.Visit;
import io.m2ad.control.api.CsvExport;
import io.m2ad.control.api.Page;
import io.m2ad.control.api.Paging;
import io.m2ad.control.assets.AssetImport;
import io.m2ad.control.assets.Definitions;
import io.m2ad.control.models.Pusher;
import io.m2ad.control.sites.SitePath;
import io.m2ad.control.store.Database;
import io.m2ad.core.io.Words;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.table.ReadOptions;
import io.m2ad.core.table.Records;
import io.m2ad.protocol.AssetId;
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
import java.util.ArrayList;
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
  private final Database database;
  private final Definitions definitions;
  private final Pusher pusher;
  private final Visit visit;

  SiteAssetResource(Database database, Definitions definitions, Pusher pusher, Visit visit) {
    this.database = database;
    this.definitions = definitions;
    this.pusher = pusher;
    this.visit = visit;
  }

  @Schema(name = "AssetImportRequest")
  record Request(
      @Schema(required = true, description = "Each has \"asset\", and any fields of a definition")
          List<Map<String, Object>> items) {}

  @GET
  @Operation(summary = "List a site's assets, in the order in which they were made")
  public Page<AssetSummary> list(
      @BeanParam SitePath path, @BeanParam FleetQuery query, @BeanParam Paging paging) {
    return database.read(db -> AssetSummary.page(db, List.of(path.in(db)), query, paging));
  }

  @POST
  @Operation(summary = "Make or change many assets; an import with a fault changes nothing")
  @RequestBody(
      content = {
        @Content(
            mediaType = MediaType.APPLICATION_JSON,
            schema = @Schema(implementation = Request.class)),
        @Content(mediaType = CsvExport.MEDIA_TYPE, schema = @Schema(implementation = String.class))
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
    boolean csv =
        String.valueOf(headers.getHeaderString(HttpHeaders.CONTENT_TYPE)).startsWith("text/");
    Records file =
        csv
            ? Records.read(
                "the upload",
                body,
                ReadOptions.from(
                    Fields.of(JsonNodeFactory.instance.objectNode().put("encoding", encoding)),
                    ReadOptions.Voice.QUERY))
            : new Records(List.of(), List.of());
    List<AssetImport.Item> items = csv ? AssetImport.ofCsv(file) : AssetImport.ofJson(body);
    List<AssetId> touched = new ArrayList<>();
    AssetImport done =
        database.write(
            db -> AssetImport.store(db, definitions, path.name(), items, file.notes(), touched));
    touched.forEach(pusher::announce);
    visit.note("made or changed " + Words.list(touched.stream().map(AssetId::asset).toList()));
    return done;
  }
}
