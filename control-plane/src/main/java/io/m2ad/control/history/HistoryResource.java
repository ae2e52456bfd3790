package io.m2ad.control.history;

import io.m2ad.control.Settings;
import io.m2ad.control.api.Page;
import io.m2ad.control.api.Paging;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.assets.AssetPath;
import io.m2ad.control.assets.AssetTable;
import io.m2ad.control.store.Database;
import io.m2ad.core.BadInputException;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.series.Zones;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.table.TableReader;
import io.m2ad.protocol.RowsMessage;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** Imports and reads an asset's rows. */
@Path(AssetPath.TEMPLATE + "/history")
@Produces(MediaType.APPLICATION_JSON)
public class HistoryResource {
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

  @Schema(name = "Import")
  record Imported(
      @Schema(description = "The file's lines of readings") int readings,
      @Schema(description = "The intervals that they make") int rows,
      @Schema(description = "Rows that are new, or gained a signal") int stored,
      @Schema(description = "Rows that were there already") int unchanged,
      @Schema(description = "Rows left out because they contradict stored ones") int refused,
      @Nullable String firstRefusal) {}

  @GET
  @Operation(summary = "Read the stored rows, oldest first")
  public Page<RowView> list(@BeanParam AssetPath path, @BeanParam Paging paging) {
    return database.read(
        db ->
            paging.of(
                (after, most) ->
                    new HistoryTable(db)
                        .after(path.in(db), after, most).stream()
                            .map(row -> new RowView(row.time(), HistoryTable.valuesOf(row)))
                            .toList(),
                row -> row.time().getEpochSecond()));
  }

  @POST
  @Consumes("text/csv")
  @Operation(
      summary = "Import a CSV file as medians per interval; a file with a fault stores nothing")
  public Imported importCsv(
      @BeanParam AssetPath path,
      @QueryParam("zone")
          @Parameter(description = "The zone of times that name none; UTC if not given")
          @Nullable String zone,
      byte[] body)
      throws IOException {
    AssetDefinition definition = database.read(path::in).definition();
    List<Row> readings =
        new TableReader(
                zone == null ? ZoneOffset.UTC : Zones.parse(zone),
                definition.ignore(),
                definition.covariates())
            .read("the upload", new ByteArrayInputStream(body))
            .readings();
    Instant now = clock.instant();
    readings.stream()
        .map(Row::time)
        .filter(time -> time.isAfter(now.plus(RowsMessage.CLOCK_SLACK)))
        .findFirst()
        .ifPresent(
            time -> {
              throw new BadInputException(
                  "the upload: its time "
                      + time
                      + " is in the future; if its times are local, name their zone with ?zone=");
            });
    return database.write(
        db -> {
          Asset asset = path.in(db);
          HistoryTable history = new HistoryTable(db);
          List<HistoryTable.Outcome> outcomes =
              Series.ofReadings(readings, asset.interval()).rows().stream()
                  .map(row -> history.store(asset, row))
                  .toList();
          new AssetTable(db)
              .reviewAt(
                  asset,
                  clock
                      .instant()
                      .plus(
                          asset.intendedVersion() == null
                              ? settings.training().delayAfterImport()
                              : Duration.ZERO));
          List<String> refusals =
              outcomes.stream()
                  .flatMap(
                      outcome ->
                          outcome instanceof HistoryTable.Outcome.Conflict conflict
                              ? Stream.of(conflict.reason())
                              : Stream.empty())
                  .toList();
          int stored =
              (int) outcomes.stream().filter(HistoryTable.Outcome.Added.class::isInstance).count();
          return new Imported(
              readings.size(),
              outcomes.size(),
              stored,
              outcomes.size() - stored - refusals.size(),
              refusals.size(),
              refusals.isEmpty() ? null : refusals.get(0));
        });
  }
}
