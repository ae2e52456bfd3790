package io.m2ad.control.workflow.edits;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.Sites;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.refusal.Revision;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.workflow.overview.AssetView;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.table.Notes;
import io.m2ad.core.table.ReadOptions;
import io.m2ad.core.table.Records;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Makes or changes many assets of a site. An import with a fault changes nothing. */
@Singleton
public final class AssetImports {
  private static final int MOST = 5000;

  private final Database db;
  private final Assets assets;
  private final Sites sites;
  private final Definitions definitions;

  AssetImports(Database db, Assets assets, Sites sites, Definitions definitions) {
    this.db = db;
    this.assets = assets;
    this.sites = sites;
    this.definitions = definitions;
  }

  /** One asset of an import, with where it stands in the file. */
  private record Item(String place, ObjectNode json) {}

  /** From {@code {"items": [...]}}, as a list gives it. */
  public AssetImport ofJson(String site, Fields body) {
    List<Fields> items = body.only("items", "next").objects("items");
    return store(
        site,
        IntStream.range(0, items.size())
            .mapToObj(i -> new Item("items[" + i + "]", items.get(i).toJson()))
            .toList(),
        List.of());
  }

  /** From a line per asset, whose columns are fields. */
  public AssetImport ofTable(String site, byte[] upload, ReadOptions options) throws IOException {
    Records file = AssetCells.read(upload, options);
    return store(
        site,
        file.items().stream()
            .map(
                line -> {
                  String place = "line " + line.number();
                  try {
                    return new Item(place, AssetCells.toJson(line.cells()));
                  } catch (BadInputException e) {
                    throw e.in(place);
                  }
                })
            .toList(),
        file.notes());
  }

  private AssetImport store(String site, List<Item> items, List<Notes.Note> notes) {
    if (items.isEmpty() || items.size() > MOST) {
      throw BadInputException.ofField(
          "items", "the import has %d assets, and must have 1 to %d".formatted(items.size(), MOST));
    }
    return db.write(() -> write(site, items, notes));
  }

  /** Fields that an item does not give stay as they are, or get their defaults. */
  private AssetImport write(String site, List<Item> items, List<Notes.Note> ofFile) {
    List<Notes.Note> notes = new ArrayList<>(ofFile);
    sites.lock(site);
    Map<AssetId, Asset> known =
        assets.lockAll(site).stream().collect(Collectors.toMap(Asset::id, asset -> asset));
    int changed = 0;
    Set<AssetId> seen = new HashSet<>();
    int made = 0;
    for (Item item : items) {
      try {
        Fields fields = Fields.of(item.json);
        AssetId id =
            new AssetId(site, fields.required("asset", name -> AssetId.checked("asset", name)));
        if (!seen.add(id)) {
          throw fields.error("asset", id.asset() + " is listed twice");
        }
        if (!fields.text("site").orElse(site).equals(site)) {
          throw fields.error("site", "this import is for " + site);
        }
        Optional<Asset> before = Optional.ofNullable(known.get(id));
        Revision.check(
            before.map(Asset::revision).orElse(null), fields.text(Revision.FIELD).orElse(null));
        Asset asset = definitions.patch(id, before, fields.without(AssetView.READ_ONLY));
        if (before.isEmpty()) {
          made++;
          assets
              .namesakesOf(id)
              .forEach(
                  other ->
                      notes.add(
                          new Notes.Note(
                              "%s is new, and differs from the asset %s by letter case alone"
                                  .formatted(id.asset(), other),
                              0,
                              List.of())));
        }
        changed +=
            before.filter(old -> !old.revision().equals(asset.revision())).isPresent() ? 1 : 0;
      } catch (BadInputException e) {
        throw e.in(item.place);
      } catch (ApiException e) {
        throw e.in(item.place);
      }
    }
    return new AssetImport(made, changed, items.size() - made - changed, notes);
  }
}
