package io.m2ad.control.history;

import io.m2ad.control.assets.Asset;
import io.m2ad.core.BadInputException;
import io.m2ad.core.series.Row;
import io.m2ad.core.table.Notes;
import io.m2ad.core.table.Table;
import java.util.Iterator;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** What the import of a table did. */
@Schema(name = "Import")
record HistoryImport(
    @Schema(description = "The different times in the file") int readings,
    @Schema(description = "The intervals that they make") int rows,
    @Schema(description = "Rows that are new, or gained a signal") int stored,
    @Schema(description = "Rows that were there already") int unchanged,
    @Schema(description = "Rows left out because they contradict stored ones") int refused,
    @Nullable String firstRefusal,
    @Schema(description = "What the reader left out or took for granted") List<Notes.Note> notes) {

  static HistoryImport store(Handle db, Asset asset, Table table, int mostSignals) {
    HistoryTable history = new HistoryTable(db);
    SignalNames names = new SignalNames(db, asset);
    int rows = 0;
    int stored = 0;
    int refused = 0;
    String firstRefusal = null;
    for (Iterator<Row> next =
            table
                .spelledAs(asset.definition().named())
                .spelledAs(names.all())
                .rows(asset.interval());
        next.hasNext();
        rows++) {
      Row row = next.next();
      names
          .excess(row, mostSignals)
          .ifPresent(
              reason -> {
                throw new BadInputException("the upload: " + reason);
              });
      HistoryTable.Outcome outcome = history.store(asset, row, names);
      if (outcome instanceof HistoryTable.Outcome.Conflict conflict) {
        firstRefusal = refused++ == 0 ? conflict.reason() : firstRefusal;
      } else if (outcome instanceof HistoryTable.Outcome.Added) {
        stored++;
      }
    }
    return new HistoryImport(
        table.times(), rows, stored, rows - stored - refused, refused, firstRefusal, table.notes());
  }
}
