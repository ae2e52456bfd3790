package io.m2ad.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.m2ad.protocol.Alert;
import io.m2ad.protocol.Json;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Copies all that the first asset has in a database to every other. Playing a year of each through
 * the job would take hours.
 */
final class StoredFleet {
  private static final int ALERTS_PER_ASSET = 12;
  private static final int FIRING_ONE_IN = 20;

  private StoredFleet() {}

  static void copyModel(Path file) throws SQLException {
    try (Connection db = DriverManager.getConnection("jdbc:sqlite:" + file)) {
      for (String table : List.of("models", "activations", "calibrations", "signals")) {
        copy(db, table, "1 = 1");
      }
      run(db, "UPDATE assets SET intended_version = 1");
    }
  }

  /** Only when the job has the models. It would else be sent each asset's rows with its model. */
  static void copyRows(Path file) throws SQLException {
    try (Connection db = DriverManager.getConnection("jdbc:sqlite:" + file)) {
      for (String setting :
          List.of("journal_mode = OFF", "synchronous = OFF", "cache_size = -1000000")) {
        run(db, "PRAGMA " + setting);
      }
      db.setAutoCommit(false);
      run(db, "DELETE FROM reviews WHERE asset_id > 1");
      run(db, "DELETE FROM alerts");
      copy(db, "reviews", "1 = 1");
      run(db, "UPDATE assets SET last_scored = (SELECT last_scored FROM assets" + " WHERE id = 1)");
      // Hour by hour, so that the pages lie as far apart on disk as they would after a real year.
      List<String> times = column(db, "SELECT time FROM history ORDER BY time");
      for (String time : times) {
        copy(db, "history", "time = " + time);
        copy(db, "scores", "time = " + time);
      }
      for (int i = 1; i <= ALERTS_PER_ASSET; i++) {
        addAlerts(
            db,
            Instant.ofEpochSecond(
                Long.parseLong(times.get(i * (times.size() - 1) / ALERTS_PER_ASSET))),
            i == ALERTS_PER_ASSET);
      }
      db.commit();
    }
  }

  private static void addAlerts(Connection db, Instant start, boolean firing) throws SQLException {
    Alert open =
        new Alert(
            "alert-" + start.getEpochSecond(),
            "SITE",
            "ASSET",
            Alert.ANOMALY,
            Alert.FIRING,
            null,
            start,
            null,
            start,
            20,
            10,
            0.0001,
            1,
            Collections.nCopies(
                5, new Alert.Sensor("monitron/gearbox/velocity-rms", "monitron", 0.2, 3, 2)),
            null);
    Alert alert = firing ? open : open.resolvedAt(start);
    run(
        db,
        "INSERT INTO alerts (asset_id, position, id, kind, state, severity, message) SELECT id, ?,"
            + " ?, 'anomaly', ?, 2, REPLACE(REPLACE(?, 'SITE', site), 'ASSET', name) FROM assets"
            + " WHERE (id - 1) / 10 % ? = 0",
        8 * start.getEpochSecond(),
        alert.id(),
        alert.state(),
        new String(Json.encode(alert), UTF_8),
        firing ? FIRING_ONE_IN : 1);
  }

  private static void copy(Connection db, String table, String condition) throws SQLException {
    String columns =
        String.join(
            ", ",
            column(
                db,
                "SELECT name FROM pragma_table_info('%s') WHERE name <> 'asset_id'"
                    .formatted(table)));
    run(
        db,
        "INSERT INTO %s (asset_id, %s) SELECT others.id, %2$s FROM %1$s, (SELECT id FROM assets WHERE id > 1) AS others WHERE asset_id = 1 AND %3$s"
            .formatted(table, columns, condition));
  }

  private static List<String> column(Connection db, String sql) throws SQLException {
    List<String> values = new ArrayList<>();
    try (PreparedStatement statement = db.prepareStatement(sql);
        ResultSet rows = statement.executeQuery()) {
      while (rows.next()) {
        values.add(rows.getString(1));
      }
    }
    return values;
  }

  private static void run(Connection db, String sql, Object... values) throws SQLException {
    try (PreparedStatement statement = db.prepareStatement(sql)) {
      for (int i = 0; i < values.length; i++) {
        statement.setObject(i + 1, values[i]);
      }
      statement.execute();
    }
  }
}
