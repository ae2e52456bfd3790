package io.m2ad.control.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.zaxxer.hikari.HikariDataSource;
import io.m2ad.core.BadInputException;
import io.m2ad.core.Exits;
import io.m2ad.core.io.FolderLock;
import io.m2ad.core.io.Words;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;

/**
 * Moves a data folder's SQLite database into an empty PostgreSQL one, whole or not at all. {@code
 * m2ad move} runs this.
 */
final class Move {
  /** What the file is then named, so that no start without the new address goes on with it. */
  static final String MOVED = Pools.FILE + ".moved";

  private static final int BATCH = 1000;

  private Move() {}

  /**
   * Takes the folder. The target comes from {@code M2AD_DATABASE_URL}, {@code _USERNAME} and {@code
   * _PASSWORD}.
   */
  public static void main(String[] args) {
    try {
      move(Path.of(args[0]));
    } catch (BadInputException | IOException e) {
      System.exit(Exits.report(e, new PrintWriter(System.err, true, UTF_8)));
    } catch (JdbiException | SQLException e) {
      System.err.println("m2ad: nothing was moved: " + e.getMessage());
      System.exit(1);
    }
  }

  private static void move(Path folder) throws IOException, SQLException {
    Function<String, Optional<String>> setting =
        name -> Optional.ofNullable(System.getenv("M2AD_DATABASE_" + name));
    String url =
        setting
            .apply("URL")
            .orElseThrow(
                () ->
                    new BadInputException(
                        "name the PostgreSQL database in M2AD_DATABASE_URL, as for m2ad up"));
    if (!Files.exists(folder.resolve(Pools.FILE))) {
      throw new BadInputException(
          folder
              + " has no "
              + Pools.FILE
              + (Files.exists(folder.resolve(MOVED)) ? "; it has been moved already" : ""));
    }
    try (FolderLock unused = Pools.lockSqlite(folder)) {
      try (HikariDataSource from = Pools.sqlite(folder);
          HikariDataSource to =
              Pools.migrated(
                  Pools.postgres(
                      url, "m2ad move", setting.apply("USERNAME"), setting.apply("PASSWORD")),
                  Dialect.POSTGRESQL);
          Handle source = Jdbi.create(from).open()) {
        Jdbi.create(to).useTransaction(target -> copy(source, target));
      }
      Files.move(folder.resolve(Pools.FILE), folder.resolve(MOVED));
    }
  }

  private static void copy(Handle source, Handle target) throws SQLException {
    target.execute("SELECT pg_advisory_xact_lock(?, 0)", Membership.WRITER);
    // In the order in which they were made, which puts each after those that it refers to.
    List<String> tables =
        source
            .select(
                "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'"
                    + " AND name NOT LIKE 'flyway%' ORDER BY rowid")
            .mapTo(String.class)
            .list();
    for (String table : tables) {
      if (target
          .select("SELECT 1 FROM " + table + " LIMIT 1")
          .mapTo(Integer.class)
          .findOne()
          .isPresent()) {
        throw new BadInputException(
            "the PostgreSQL database is in use: it has %s; give an empty one".formatted(table));
      }
    }
    for (String table : tables) {
      System.out.println(
          table
              + ": "
              + Words.counted(copy(table, source.getConnection(), target.getConnection()), "row"));
    }
    // No id is given again, also not one whose row was deleted: the job knows an asset by it.
    for (Map<String, Object> counter :
        source
            .select(
                "SELECT sqlite_sequence.name AS counted, seq, key.name AS key FROM sqlite_sequence,"
                    + " pragma_table_info(sqlite_sequence.name) AS key WHERE pk = 1 AND seq > 0")
            .mapToMap()
            .list()) {
      target.execute(
          "SELECT setval(pg_get_serial_sequence(?, ?), ?)",
          counter.get("counted"),
          counter.get("key"),
          counter.get("seq"));
    }
  }

  private static long copy(String table, Connection source, Connection target) throws SQLException {
    List<String> columns = new ArrayList<>();
    Set<String> flags = new HashSet<>();
    try (Statement statement = target.createStatement();
        ResultSet none = statement.executeQuery("SELECT * FROM " + table + " LIMIT 0")) {
      ResultSetMetaData shape = none.getMetaData();
      for (int i = 1; i <= shape.getColumnCount(); i++) {
        columns.add(shape.getColumnName(i));
        if (shape.getColumnType(i) == Types.BIT) {
          flags.add(shape.getColumnName(i));
        }
      }
    }
    long count = 0;
    try (Statement statement = source.createStatement();
        ResultSet rows = statement.executeQuery("SELECT * FROM " + table);
        PreparedStatement insert =
            target.prepareStatement(
                "INSERT INTO %s VALUES (%s)"
                    .formatted(
                        table, String.join(", ", Collections.nCopies(columns.size(), "?"))))) {
      while (rows.next()) {
        for (int i = 0; i < columns.size(); i++) {
          Object value = rows.getObject(columns.get(i));
          insert.setObject(
              i + 1,
              value instanceof Integer number && flags.contains(columns.get(i))
                  ? (Object) (number != 0)
                  : value);
        }
        insert.addBatch();
        if (++count % BATCH == 0) {
          insert.executeBatch();
        }
      }
      insert.executeBatch();
    }
    return count;
  }
}
