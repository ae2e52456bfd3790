package io.m2ad.control.platform.archive;

import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs the statements that an {@link ArchiveTable} describes. */
@Singleton
public final class ArchiveStatements {
  /** Few, as a row may hold a model. */
  private static final int FETCHED = 8;

  private final Database db;

  ArchiveStatements(Database db) {
    this.db = db;
  }

  /** Gives one owner's rows as they are stored, one at a time. */
  public void read(ArchiveTable table, Object owner, Consumer<StoredLine> take) {
    String query = "SELECT * FROM %s WHERE %s".formatted(table.stored(), table.rows());
    if (table.order().isEmpty()) {
      db.select(query, owner).map((row, context) -> lineOf(row)).list().stream()
          .sorted(Comparator.comparing(line -> Arrays.toString(table.cellsOf(line))))
          .forEachOrdered(take);
    } else {
      db.select(query + " ORDER BY " + table.order(), owner)
          .setFetchSize(FETCHED)
          .map((row, context) -> lineOf(row))
          .forEach(take);
    }
  }

  private static StoredLine lineOf(ResultSet row) throws SQLException {
    StoredLine line = new StoredLine();
    ResultSetMetaData shape = row.getMetaData();
    for (int i = 1; i <= shape.getColumnCount(); i++) {
      line.put(shape.getColumnName(i), row.getObject(i));
    }
    return line;
  }

  /** They all have the same columns. */
  public void insert(String table, List<StoredLine> lines) {
    List<String> columns = lines.get(0).columns();
    db.executeAll(
        "INSERT INTO %s (%s) VALUES %s"
            .formatted(table, String.join(", ", columns), Columns.marks(columns.size())),
        lines.stream().<@Nullable Object[]>map(StoredLine::values).toList());
  }

  /** Sets the line's columns in the row with this id. */
  public void update(String table, long id, StoredLine line) {
    @Nullable Object[] values = Arrays.copyOf(line.values(), line.columns().size() + 1);
    values[values.length - 1] = id;
    db.executeAll(
        "UPDATE %s SET %s = ? WHERE id = ?".formatted(table, String.join(" = ?, ", line.columns())),
        Collections.<@Nullable Object[]>singletonList(values));
  }
}
