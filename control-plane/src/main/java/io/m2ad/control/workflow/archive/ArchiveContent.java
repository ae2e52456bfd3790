package io.m2ad.control.workflow.archive;

import static io.m2ad.core.BadInputException.quote;

import io.m2ad.control.asset.AssetTables;
import io.m2ad.control.platform.archive.ArchiveTable;
import io.m2ad.control.platform.archive.StoredLine;
import io.m2ad.core.BadInputException;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * What an archive has for the site, its machine types and the assets themselves. That is stored
 * last, when the assets appear.
 *
 * @param types by name
 * @param assets by name
 */
record ArchiveContent(
    StoredLine site, Map<String, StoredLine> types, Map<String, StoredLine> assets) {
  private static final int MOST_LINES = 20_000;
  private static final int MOST_BYTES = 64 << 20;

  static ArchiveContent of(ArchiveReader archive) {
    Map<String, StoredLine> site = read(archive, AssetTables.SITE, line -> "the site");
    if (site.isEmpty()) {
      throw new BadInputException("the table site has no line");
    }
    Map<String, StoredLine> types = read(archive, AssetTables.TYPES, line -> line.text("name"));
    Map<String, StoredLine> assets =
        read(
            archive,
            AssetTables.ASSETS,
            line -> {
              if (line.get("machine_type") instanceof String type && !types.containsKey(type)) {
                throw new BadInputException(
                    "column \"machine_type\": the table machine_types has no " + quote(type));
              }
              return line.text("name");
            });
    return new ArchiveContent(site.values().iterator().next(), types, assets);
  }

  private static Map<String, StoredLine> read(
      ArchiveReader archive, ArchiveTable table, Function<StoredLine, String> nameOf) {
    Map<String, StoredLine> lines = new TreeMap<>();
    long[] bytes = {0};
    archive.table(
        table.name(),
        table.typed(),
        (cells, place) -> {
          StoredLine line = table.lineOf(cells, 0);
          String name = nameOf.apply(line);
          if (lines.put(name, line) != null) {
            throw new BadInputException(name + " is there twice");
          }
          bytes[0] += line.size();
          if (lines.size() > MOST_LINES || bytes[0] > MOST_BYTES) {
            throw new BadInputException(
                "the table has over %d lines or %d MiB, which is the limit"
                    .formatted(MOST_LINES, MOST_BYTES >> 20));
          }
        });
    return lines;
  }
}
