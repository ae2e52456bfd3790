package io.m2ad.control.workflow.archive;

import static io.m2ad.core.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.SignalCatalog;
import io.m2ad.control.asset.SignalNames;
import io.m2ad.control.asset.StagedAssets;
import io.m2ad.control.history.SeriesTable;
import io.m2ad.control.model.ModelTables;
import io.m2ad.control.platform.archive.ArchiveStatements;
import io.m2ad.control.platform.archive.ArchiveTable;
import io.m2ad.control.platform.archive.Arrival;
import io.m2ad.control.platform.archive.Owner;
import io.m2ad.control.platform.archive.StoredLine;
import io.m2ad.control.platform.config.Settings;
import io.m2ad.control.platform.store.Database;
import io.m2ad.core.BadInputException;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/** Fills an import's {@link StagedAssets} from its archive, or removes them again. */
@Singleton
final class ArchiveStaging {
  private final Database db;
  private final StagedAssets staged;
  private final SignalCatalog signalCatalog;
  private final ModelTables modelTables;
  private final ArchiveLayout layout;
  private final ArchiveStatements statements;
  private final int mostSignals;
  private final Clock clock;

  ArchiveStaging(
      Database db,
      StagedAssets staged,
      SignalCatalog signalCatalog,
      ModelTables modelTables,
      ArchiveLayout layout,
      ArchiveStatements statements,
      Settings settings,
      Clock clock) {
    this.db = db;
    this.staged = staged;
    this.signalCatalog = signalCatalog;
    this.modelTables = modelTables;
    this.layout = layout;
    this.statements = statements;
    this.mostSignals = settings.limit().signalsPerAsset();
    this.clock = clock;
  }

  /**
   * Gives the assets by their names.
   *
   * @param guard runs first in each transaction, and throws if the import may not go on
   */
  Map<String, Asset> fill(
      ImportQueue.Order order, ArchiveReader archive, ArchiveContent content, Runnable guard) {
    Map<String, Asset> assets = new TreeMap<>();
    content
        .assets()
        .forEach(
            (name, line) ->
                assets.put(
                    name,
                    db.write(
                        () -> {
                          guard.run();
                          return staged.stage(order.id(), line);
                        })));
    // Alerts are numbered in the order of commits, for those who follow their list.
    Runnable inTurn =
        () -> {
          guard.run();
          db.takeTurn();
        };
    for (ArchiveTable table : layout.records()) {
      fillRecords(
          table,
          order.site(),
          archive,
          assets,
          new LineBatches(db, statements, table.stored(), inTurn));
    }
    content.assets().forEach((name, line) -> check(requireNonNull(assets.get(name)), line));
    assets.forEach(
        (name, asset) -> {
          for (SeriesTable table : layout.series()) {
            SeriesLoader loader =
                new SeriesLoader(
                    table,
                    asset,
                    signalCatalog.of(asset),
                    mostSignals,
                    new LineBatches(db, statements, table.stored(), guard));
            archive.table(ArchiveLayout.nameOf(table, name), table.typed(), loader);
            loader.finish();
          }
        });
    archive.checkAllRead();
    return assets;
  }

  private void fillRecords(
      ArchiveTable table,
      String site,
      ArchiveReader archive,
      Map<String, Asset> assets,
      LineBatches batches) {
    Map<String, Long> counts = new HashMap<>();
    Map<String, Owner> current = new HashMap<>();
    boolean renamed = !site.equals(archive.manifest().site());
    archive.table(
        table.name(),
        ArchiveLayout.withAsset(table),
        (cells, place) -> {
          String name = Objects.toString(cells[0], "");
          Asset asset = assets.get(name);
          if (asset == null) {
            throw new BadInputException("column \"asset\": the table assets has no " + quote(name));
          }
          current.keySet().retainAll(Set.of(name));
          Owner owner =
              current.computeIfAbsent(
                  name, any -> new Owner(db, asset.key(), new AssetId(site, name)));
          StoredLine line = table.lineOf(cells, 1);
          if (table.hasAssetColumn()) {
            line.put("asset_id", asset.key());
          }
          table
              .inward()
              .accept(
                  line,
                  new Arrival(
                      owner,
                      counts.merge(name, 1L, Long::sum),
                      renamed,
                      clock.instant(),
                      archive::file));
          batches.add(line, place.get());
        });
    batches.flush();
  }

  private void check(Asset asset, StoredLine line) {
    try {
      int signals = signalCatalog.of(asset).size();
      if (signals > mostSignals) {
        throw new BadInputException(SignalNames.tooMany(signals, mostSignals));
      }
      modelTables.check(
          asset,
          line.get("intended_version") instanceof Long version
              ? Integer.valueOf(version.intValue())
              : null);
    } catch (BadInputException e) {
      throw e.at("the asset " + asset.id().asset());
    }
  }

  /** Removes a little of what an import has staged, and says whether any is left. */
  boolean discardSome(long importId) {
    List<Long> keys = staged.keys(importId);
    if (keys.isEmpty()) {
      staged.close(importId);
      return false;
    }
    if (layout.series().stream().noneMatch(table -> table.discardSome(keys.get(0)))) {
      staged.discard(importId, keys.get(0));
    }
    return true;
  }
}
