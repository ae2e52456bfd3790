package io.m2ad.control.orders;

import io.m2ad.control.api.ReadingQuery;
import io.m2ad.control.assets.Asset;
import io.m2ad.core.BadInputException;
import io.m2ad.core.table.Events;
import io.m2ad.core.table.Notes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jdbi.v3.core.Handle;

/** What an import of work orders did. */
@Schema(name = "WorkOrderImport")
record WorkOrderImport(
    int added,
    @Schema(description = "Those that were there already, and are now as in the file") int replaced,
    @Schema(description = "Lines that name another asset, or none") int skipped,
    @Schema(description = "The first few of those names") List<String> otherAssets,
    List<String> unusedColumns,
    List<Notes.Note> notes) {

  private static final String ASSET = "asset";
  private static final int MOST_NAMED = 10;
  private static final Map<String, List<String>> COLUMNS =
      Map.of(
          Events.TIME,
          List.of(
              "time",
              "timestamp",
              "datetime",
              "created",
              "created at",
              "opened",
              "reported",
              "report date",
              "date"),
          ASSET,
          List.of("asset", "asset id", "assetnum", "equipment", "machine"),
          "id",
          List.of("id", "work order", "wonum", "order", "number"),
          "type",
          List.of("type", "work type", "order type", "kind"),
          "description",
          List.of("description", "note", "summary"));

  static Events read(byte[] body, ReadingQuery query) throws IOException {
    return Events.read("the upload", body, query.options(), COLUMNS);
  }

  /** For one asset, whose name the lines need not give. */
  static WorkOrderImport store(Handle db, Events file, Asset asset) {
    return store(
        db,
        file,
        name ->
            Optional.of(asset)
                .filter(
                    any ->
                        !file.columns().contains(ASSET)
                            || name.equalsIgnoreCase(asset.id().asset())));
  }

  static WorkOrderImport store(Handle db, Events file, List<Asset> assets) {
    if (!file.columns().contains(ASSET)) {
      throw new BadInputException("the upload: a site's work orders need a column named asset");
    }
    Map<String, Asset> exact =
        assets.stream().collect(Collectors.toMap(asset -> asset.id().asset(), asset -> asset));
    Map<String, Asset> anyCase = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    anyCase.putAll(exact);
    return store(
        db, file, name -> Optional.ofNullable(exact.getOrDefault(name, anyCase.get(name))));
  }

  private static WorkOrderImport store(
      Handle db, Events file, Function<String, Optional<Asset>> byName) {
    int added = 0;
    List<String> skipped = new ArrayList<>();
    for (Events.Event order : file.events()) {
      Map<String, String> cells = order.cells();
      String name = cells.getOrDefault(ASSET, "");
      Asset asset = byName.apply(name).orElse(null);
      if (asset == null) {
        skipped.add(name);
      } else if (new WorkOrderTable(db)
          .put(asset, cells.get("id"), order.time(), cells.get("type"), cells.get("description"))) {
        added++;
      }
    }
    return new WorkOrderImport(
        added,
        file.events().size() - added - skipped.size(),
        skipped.size(),
        skipped.stream().distinct().limit(MOST_NAMED).toList(),
        file.otherColumns(),
        file.notes());
  }
}
