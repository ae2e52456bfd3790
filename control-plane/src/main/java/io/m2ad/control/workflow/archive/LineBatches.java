package io.m2ad.control.workflow.archive;

import io.m2ad.control.platform.archive.ArchiveStatements;
import io.m2ad.control.platform.archive.StoredLine;
import io.m2ad.control.platform.store.Database;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.JdbiException;

/**
 * Stores one table's lines in short transactions. They are parsed outside of those, so others write
 * in between.
 */
final class LineBatches {
  private static final int MOST_LINES = 1000;
  private static final int MOST_BYTES = 1 << 20;

  private final Database db;
  private final ArchiveStatements statements;
  private final String table;
  private final Runnable guard;
  private final List<StoredLine> lines = new ArrayList<>();
  private final List<String> places = new ArrayList<>();
  private long bytes;

  /**
   * @param guard runs first in each transaction, and throws if the import may not go on
   */
  LineBatches(Database db, ArchiveStatements statements, String table, Runnable guard) {
    this.db = db;
    this.statements = statements;
    this.table = table;
    this.guard = guard;
  }

  void add(StoredLine line, String place) {
    lines.add(line);
    places.add(place);
    bytes += line.size();
    if (lines.size() >= MOST_LINES || bytes >= MOST_BYTES) {
      flush();
    }
  }

  void flush() {
    if (!lines.isEmpty() && refusalOf(lines).isPresent()) {
      // The database does not say which line it was.
      for (int i = 0; i < lines.size(); i++) {
        String place = places.get(i);
        refusalOf(lines.subList(i, i + 1))
            .ifPresent(
                cause -> {
                  throw new ArchiveReader.Placed(
                      place
                          + ": it repeats an earlier line, or has a value that the database cannot"
                          + " store",
                      cause);
                });
      }
    }
    lines.clear();
    places.clear();
    bytes = 0;
  }

  private Optional<JdbiException> refusalOf(List<StoredLine> some) {
    try {
      db.change(
          () -> {
            guard.run();
            statements.insert(table, some);
          });
      return Optional.empty();
    } catch (JdbiException e) {
      if (db.blamesTheData(e)) {
        return Optional.of(e);
      }
      throw e;
    }
  }
}
