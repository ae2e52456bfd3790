package io.m2ad.control.history;

import static io.m2ad.control.platform.archive.ArchiveColumn.moment;
import static io.m2ad.control.platform.archive.ArchiveColumn.rowTime;
import static io.m2ad.control.platform.archive.ArchiveColumn.whole;

import io.m2ad.control.platform.archive.ArchiveColumn;
import io.m2ad.control.platform.archive.ArchiveTable;
import java.util.List;

/** How a site's archive has an asset's sources and late rows. See also {@link SeriesTable}. */
public final class HistoryTables {
  public static final List<ArchiveTable> OF_AN_ASSET =
      List.of(
          ArchiveTable.of(
                  "sources",
                  "",
                  ArchiveColumn.text("name").named("source"),
                  whole("reached"),
                  whole("trailed").optional(),
                  whole("pause_millis"),
                  moment("paused_at"))
              // Their silence counts from the import, or each asset would alert at once.
              .onImport((line, arrival) -> line.put("advanced_at", arrival.now().toEpochMilli())),
          ArchiveTable.of("late_rows", "time", rowTime("time")));

  private HistoryTables() {}
}
