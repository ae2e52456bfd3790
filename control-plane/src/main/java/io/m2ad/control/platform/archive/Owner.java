package io.m2ad.control.platform.archive;

import io.m2ad.control.platform.store.Database;
import io.m2ad.core.BadInputException;
import io.m2ad.protocol.AssetId;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The asset whose lines are being exported or imported. It holds their keys, so drop it after them.
 */
public final class Owner {
  private final Database db;
  private final long key;
  private final AssetId id;
  private final Map<String, List<Long>> keys = new HashMap<>();

  public Owner(Database db, long key, AssetId id) {
    this.db = db;
    this.key = key;
    this.id = id;
  }

  public long key() {
    return key;
  }

  /** In an import, the name that it will have. */
  public AssetId id() {
    return id;
  }

  /** Null if the row is gone. */
  public @Nullable Long numberOf(ArchiveTable table, long rowKey) {
    int index = Collections.binarySearch(keysOf(table), rowKey);
    return index < 0 ? null : Long.valueOf(index + 1L);
  }

  /** Refuses a number that the table does not have. */
  public long keyOf(ArchiveTable table, long number) {
    List<Long> all = keysOf(table);
    if (number < 1 || number > all.size()) {
      throw new BadInputException(
          "it refers to number %d of the table %s, which has %d for %s"
              .formatted(number, table.name(), all.size(), id.asset()));
    }
    return all.get((int) number - 1);
  }

  private List<Long> keysOf(ArchiveTable table) {
    return keys.computeIfAbsent(
        table.stored(),
        stored ->
            db.select(
                    "SELECT %1$s FROM %2$s WHERE %3$s ORDER BY %1$s"
                        .formatted(table.order(), stored, table.rows()),
                    key)
                .mapTo(Long.class)
                .list());
  }
}
