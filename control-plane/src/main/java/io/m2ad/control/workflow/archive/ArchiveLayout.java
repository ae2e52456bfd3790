package io.m2ad.control.workflow.archive;

import io.m2ad.control.agent.AgentTables;
import io.m2ad.control.alert.AlertTables;
import io.m2ad.control.asset.AssetTables;
import io.m2ad.control.history.HistoryTables;
import io.m2ad.control.history.RowTable;
import io.m2ad.control.history.ScoreTable;
import io.m2ad.control.history.SeriesTable;
import io.m2ad.control.model.ModelTables;
import io.m2ad.control.platform.archive.ArchiveColumn;
import io.m2ad.control.platform.archive.ArchiveTable;
import io.m2ad.core.table.TypedColumn;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.stream.Stream;

/** Which tables a site's archive has, and where. */
@Singleton
public final class ArchiveLayout {
  static final ArchiveColumn ASSET = ArchiveColumn.text("asset");

  private final List<ArchiveTable> records;
  private final List<SeriesTable> series;

  ArchiveLayout(AlertTables alerts, RowTable rows, ScoreTable scores) {
    records =
        Stream.of(
                AssetTables.OF_AN_ASSET,
                HistoryTables.OF_AN_ASSET,
                ModelTables.OF_AN_ASSET,
                alerts.ofAnAsset(),
                AgentTables.OF_AN_ASSET)
            .flatMap(List::stream)
            .toList();
    series = List.of(rows, scores);
  }

  /** Each is one file for all assets, and comes after those that it refers to. */
  public List<ArchiveTable> records() {
    return records;
  }

  /** Each is one file per asset. */
  public List<SeriesTable> series() {
    return series;
  }

  static List<TypedColumn> withAsset(ArchiveTable table) {
    return Stream.concat(Stream.of(ASSET.typed()), table.typed().stream()).toList();
  }

  static String nameOf(SeriesTable table, String asset) {
    return "assets/" + asset + "/" + table.name();
  }
}
