package io.m2ad.control.assets;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.control.api.ApiException;
import io.m2ad.control.api.Bodies;
import io.m2ad.control.api.Precondition;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.table.Notes;
import io.m2ad.core.table.Records;
import io.m2ad.protocol.AssetId;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jdbi.v3.core.Handle;

/** What the import of many assets did. */
@Schema(name = "AssetImport")
public record AssetImport(
    int made,
    int changed,
    int unchanged,
    @Schema(description = "What the reader of a CSV file took for granted")
        List<Notes.Note> notes) {
  private static final int MOST = 5000;

  /** One asset of an import, with where it stands in the file. */
  public record Item(String place, ObjectNode json) {}

  /** From {@code {"items": [...]}}, as a list gives it. */
  public static List<Item> ofJson(byte[] body) {
    List<Fields> items = Bodies.uploadedFields(body).only("items", "next").objects("items");
    return IntStream.range(0, items.size())
        .mapToObj(i -> new Item("items[" + i + "]", items.get(i).toJson()))
        .toList();
  }

  /** From a line per asset, whose columns are fields. */
  public static List<Item> ofCsv(Records file) {
    return file.items().stream()
        .map(
            line -> {
              String place = "line " + line.number();
              try {
                return new Item(place, AssetCells.toJson(line.cells()));
              } catch (BadInputException e) {
                throw e.in(place);
              }
            })
        .toList();
  }

  /**
   * Fields that an item does not give stay as they are, or get their defaults. The assets that need
   * announcing are added to {@code touched}.
   */
  public static AssetImport store(
      Handle db,
      Definitions definitions,
      String site,
      List<Item> items,
      List<Notes.Note> notes,
      List<AssetId> touched) {
    if (items.isEmpty() || items.size() > MOST) {
      throw BadInputException.ofField(
          "items", "the import has %d assets, and must have 1 to %d".formatted(items.size(), MOST));
    }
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
        Optional<Asset> before = new AssetTable(db).find(id);
        Precondition.check(
            before.map(Definitions::revisionOf).orElse(null),
            fields.text(Precondition.FIELD).orElse(null));
        Asset asset =
            definitions.put(
                db,
                id,
                before
                    .map(Asset::definition)
                    .orElse(AssetDefinition.DEFAULT)
                    .with(fields.without(AssetView.READ_ONLY).toJson()));
        made += before.isEmpty() ? 1 : 0;
        if (before.filter(old -> old.definition().equals(asset.definition())).isEmpty()) {
          touched.add(id);
        }
      } catch (BadInputException e) {
        throw e.in(item.place);
      } catch (ApiException e) {
        throw e.in(item.place);
      }
    }
    return new AssetImport(made, touched.size() - made, items.size() - touched.size(), notes);
  }
}
