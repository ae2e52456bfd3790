package io.m2ad.control.workflow.archive;

import static java.util.Objects.requireNonNull;

import io.m2ad.control.alert.AlertTables;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.MachineType;
import io.m2ad.control.asset.MachineTypes;
import io.m2ad.control.asset.StagedAssets;
import io.m2ad.control.platform.archive.Documents;
import io.m2ad.control.platform.archive.StoredLine;
import io.m2ad.core.BadInputException;
import io.m2ad.core.io.Words;
import io.m2ad.core.settings.AssetDefinition;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Puts an import's staged assets into their site, all in one transaction. It overwrites nothing.
 */
@Singleton
final class ArchiveRelease {
  private final Assets assets;
  private final StagedAssets staged;
  private final MachineTypes machineTypes;
  private final AlertTables alertTables;
  private final Clock clock;

  ArchiveRelease(
      Assets assets,
      StagedAssets staged,
      MachineTypes machineTypes,
      AlertTables alertTables,
      Clock clock) {
    this.assets = assets;
    this.staged = staged;
    this.machineTypes = machineTypes;
    this.alertTables = alertTables;
    this.clock = clock;
  }

  /** Refuses an archive whose assets or types are in the way of those that exist. */
  void checkRoom(ImportQueue.Order order, ArchiveContent content) {
    List<String> taken =
        assets.briefs(List.of(order.site())).stream()
            .map(asset -> asset.id().asset())
            .filter(content.assets()::containsKey)
            .sorted()
            .toList();
    if (!taken.isEmpty()) {
      throw new BadInputException(
          "the site %s has %s already; import the archive under another site's name"
              .formatted(order.site(), Words.few(taken)));
    }
    content
        .types()
        .forEach(
            (name, line) -> {
              if (!order.keepTypes()
                  && machineTypes.find(name).filter(own -> differs(own, line)).isPresent()) {
                throw new BadInputException(
                    "this server has a machine type %s with other settings than the archive's; to give the assets that type, import with ?keepTypes=true"
                        .formatted(name));
              }
            });
  }

  /** It needs a transaction. Gives what a person should know. */
  List<String> release(ImportQueue.Order order, ArchiveContent content, Map<String, Asset> filled) {
    List<String> notes = new ArrayList<>();
    if (!staged.prepareSite(order.site(), content.site())) {
      notes.add(
          "the site had assets already, so it keeps its own time zone and retraining settings");
    }
    content.types().forEach((name, line) -> addType(order, name, line).ifPresent(notes::add));
    checkRoom(order, content);
    content
        .assets()
        .forEach(
            (name, line) -> {
              long key = requireNonNull(filled.get(name)).key();
              alertTables.release(key);
              staged.release(key, order.site(), line, clock.instant());
            });
    staged.close(order.id());
    return notes;
  }

  private Optional<String> addType(ImportQueue.Order order, String name, StoredLine line) {
    Optional<MachineType> own = machineTypes.lock(name);
    if (own.isPresent()) {
      return own.filter(type -> differs(type, line))
          .map(
              type ->
                  "the machine type %s keeps this server's settings, and its imported assets keep their own"
                      .formatted(name));
    }
    boolean acrossSites = Objects.equals(line.get("across_sites"), true);
    var unused = machineTypes.put(name, definitionOf(line), acrossSites && order.forAllSites());
    return acrossSites && !order.forAllSites()
        ? Optional.of(
            "the machine type %s has no siblings across sites, as that needs a login for all sites"
                .formatted(name))
        : Optional.empty();
  }

  private static boolean differs(MachineType own, StoredLine line) {
    return !own.definition().equals(definitionOf(line));
  }

  private static AssetDefinition definitionOf(StoredLine line) {
    return AssetDefinition.from(Documents.fields(line.text("definition")));
  }
}
