package io.m2ad.control.history;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.SignalNames;
import io.m2ad.control.platform.archive.ArchiveColumn;
import io.m2ad.control.platform.archive.Lines;
import io.m2ad.control.platform.archive.StoredLine;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.table.TypedColumn;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An asset's rows or scores as a tidy table, which has a line for each signal at each time. */
public interface SeriesTable {
  /** So few that a page of the widest asset is small. */
  int PAGE = 200;

  /** In an archive. */
  String name();

  /** In the database. */
  String stored();

  /** The first is the time. */
  List<ArchiveColumn> columns();

  /** Oldest first. It reads a page at a time, so that a slow reader holds up no other. */
  void export(Asset asset, TimeRange span, Lines lines);

  /** Refuses a line that does not fit. */
  void check(Asset asset, @Nullable Object[] cells);

  /** The signal that a line is about; null for a time that has none. */
  @Nullable String signalOf(@Nullable Object[] cells);

  /** What is stored for the lines of one time, each of which has been checked. */
  StoredLine join(Asset asset, List<@Nullable Object[]> lines, SignalNames names);

  /** Deletes a few of an asset's rows, and says whether there were any. */
  boolean discardSome(long assetKey);

  default List<TypedColumn> typed() {
    return columns().stream().map(ArchiveColumn::typed).toList();
  }
}
