package io.m2ad.control.history;

import io.m2ad.control.Settings;
import io.m2ad.control.api.Page;
import io.m2ad.control.api.Paging;
import io.m2ad.control.api.ReadingQuery;
import io.m2ad.control.api.SpanQuery;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.assets.AssetPath;
import io.m2ad.control.assets.AssetTable;
import io.m2ad.control.events.EventTable;
import io.m2ad.control.store.Database;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.table.Limits;
import io.m2ad.core.table.Table;
import io.m2ad.core.table.TableReader;
import io.m2ad.protocol.RowsMessage;
import io.m2ad.training.inspection.Inspection;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** Imports and reads an asset's rows. */
@Path(AssetPath.TEMPLATE + "/history")
@Produces(MediaType.APPLICATION_JSON)
public class HistoryResource {
  private static final String WORKBOOK =
      "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

  private final Database database;
  private final Settings settings;
  private final Clock clock;

  HistoryResource(Database database, Settings settings, Clock clock) {
    this.database = database;
    this.settings = settings;
    this.clock = clock;
  }

  @Schema(name = "Row")
  record RowView(Instant time, Map<String, Object> values) {}

  @GET
  @Operation(summary = "Read the stored rows, oldest first")
  public Page<RowView> list(
      @BeanParam AssetPath path, @BeanParam SpanQuery span, @BeanParam Paging paging) {
    return database.read(
        db ->
            paging.of(
                (after, most) ->
                    new HistoryTable(db)
                        .oldest(path.in(db), span.after(after), most).stream()
                            .map(row -> new RowView(row.time(), HistoryTable.valuesOf(row)))
                            .toList(),
                row -> row.time().getEpochSecond()));
  }

  @POST
  @Consumes({
    "text/csv",
    "text/tab-separated-values",
    "application/gzip",
    "application/zip",
    WORKBOOK,
    MediaType.APPLICATION_OCTET_STREAM
  })
  @Operation(summary = "Import a table as medians per interval; a file with a fault stores nothing")
  public HistoryImport importTable(
      @BeanParam AssetPath path, @BeanParam ReadingQuery query, byte[] body) throws IOException {
    AssetDefinition definition = database.read(path::in).definition();
    Table table =
        new TableReader(
                query.options().withSignals(definition.ignore(), definition.covariates()),
                Limits.OF_AN_UPLOAD)
            .read("the upload", body);
    if (table.lastTime().isAfter(clock.instant().plus(RowsMessage.CLOCK_SLACK))) {
      throw new BadInputException(
          "the upload: its time "
              + table.lastTime()
              + " is in the future; if its times are local, name their zone with ?zone=");
    }
    return database.write(
        db -> {
          Asset asset = path.in(db);
          HistoryImport done =
              HistoryImport.store(db, asset, table, settings.limit().signalsPerAsset());
          new EventTable(db).add(asset.id(), "asset", Map.of("change", "rows"));
          new AssetTable(db)
              .reviewAt(
                  asset,
                  clock
                      .instant()
                      .plus(
                          asset.intendedVersion() == null
                              ? settings.training().delayAfterImport()
                              : Duration.ZERO));
          return done;
        });
  }

  @GET
  @Path("inspection")
  @Operation(summary = "Report each signal's data quality, and whether there is enough to train")
  public Inspection inspect(@BeanParam AssetPath path, @BeanParam SpanQuery span) {
    return database.read(db -> new HistoryTable(db).inspect(path.in(db), span.span()));
  }
}
