package io.m2ad.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.cli.plant.Conveyor;
import io.m2ad.core.model.Episode;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.Score;
import io.m2ad.core.model.ScoringRules;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.ScoredRow;
import io.m2ad.training.Trainer;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Writes a year of one simulated conveyor, as its model scores it, into the database for every
 * asset. Playing that through the job would take hours.
 */
final class StoredFleet {
  static final int HOURS = 365 * 24;

  private static final int ALERTS_PER_ASSET = 12;
  private static final int FIRING_ONE_IN = 20;

  private final Conveyor conveyor = new Conveyor("conveyor", 1, null);
  private final List<Row> rows;

  StoredFleet() {
    Instant start =
        Interval.HOUR.start(Instant.now()).minus(Duration.ofHours(HOURS + Trainer.ENOUGH_ROWS));
    rows = conveyor.medians(start, Trainer.ENOUGH_ROWS + HOURS);
  }

  AssetDefinition definition() {
    ObjectNode still = JsonNodeFactory.instance.objectNode().put("silentAfter", "0s");
    still.putObject("retraining").put("policy", "off");
    return conveyor.definition().with(still);
  }

  String trainingFile() {
    List<String> signals = List.copyOf(rows.get(0).signals());
    return rows.stream()
        .limit(Trainer.ENOUGH_ROWS)
        .map(
            row ->
                signals.stream()
                    .map(signal -> String.valueOf(row.number(signal)))
                    .collect(Collectors.joining(",", row.time() + ",", "\n")))
        .collect(Collectors.joining("", "time," + String.join(",", signals) + "\n", ""));
  }

  /**
   * Hour by hour, so that an asset's rows lie as far apart on disk as they would after a real year.
   */
  void copyTo(Path file, Model model) throws SQLException {
    List<Score> scores = new ArrayList<>();
    List<Row> year = rows.subList(Trainer.ENOUGH_ROWS, rows.size());
    model.score(
        new Series(Interval.HOUR, year),
        ScoringRules.of(model.manifest().definition()),
        scores::add);
    long last = year.get(HOURS - 1).time().getEpochSecond();
    try (Connection db = DriverManager.getConnection("jdbc:sqlite:" + file)) {
      for (String setting :
          List.of("journal_mode = OFF", "synchronous = OFF", "cache_size = -1000000")) {
        run(db, "PRAGMA " + setting);
      }
      db.setAutoCommit(false);
      copyFirst(
          db, "models", "version, sha256, state, reason, cause, regime, summary, habits, file");
      copyFirst(db, "activations", "sequence, version, effective_from, created_at");
      copyFirst(db, "calibrations", "sequence, version, effective_from, message");
      run(db, "UPDATE assets SET intended_version = 1, last_scored = ?", last);
      run(
          db,
          "UPDATE reviews SET watched_to = ?, tested_to = ?, reconciled_to = ?",
          last,
          last,
          last);
      for (Row row : year) {
        run(
            db,
            "INSERT INTO history SELECT id, ?, ?, ? FROM assets",
            row.time().getEpochSecond(),
            row.numbers().size(),
            json(row.numbers()));
      }
      for (Score score : scores) {
        run(
            db,
            "INSERT INTO scores SELECT id, ?, 1, ?, ?, ?, ?, NULL, FALSE, ? FROM assets",
            score.time().getEpochSecond(),
            score.score(),
            score.threshold(),
            score.pValue(),
            score.anomalous(),
            json(ScoredRow.of(new AssetId("", ""), score, 1, false).sensors()));
      }
      for (int i = 1; i <= ALERTS_PER_ASSET; i++) {
        Score peak = scores.get(i * (scores.size() - 1) / ALERTS_PER_ASSET).brief();
        boolean firing = i == ALERTS_PER_ASSET;
        Alert alert =
            Alert.of(
                new AssetId("SITE", "ASSET"),
                new Episode(
                    peak.time(),
                    peak.time(),
                    peak,
                    0,
                    true,
                    firing ? null : Episode.Reason.RECOVERED),
                1);
        run(
            db,
            "INSERT INTO alerts (asset_id, position, id, kind, state, severity, message) SELECT id,"
                + " ?, ?, 'anomaly', ?, ?, REPLACE(REPLACE(?, 'SITE', site), 'ASSET', name) FROM"
                + " assets WHERE (id - 1) / 10 % ? = 0",
            8 * peak.time().getEpochSecond(),
            alert.id(),
            alert.state(),
            alert.severity(),
            json(alert),
            firing ? FIRING_ONE_IN : 1);
      }
      db.commit();
    }
  }

  private static void copyFirst(Connection db, String table, String columns) throws SQLException {
    run(
        db,
        "INSERT INTO %s (asset_id, %s) SELECT others.id, %2$s FROM %1$s, (SELECT id FROM assets WHERE id > 1) AS others WHERE asset_id = 1"
            .formatted(table, columns));
  }

  private static String json(Object value) {
    return new String(Json.encode(value), UTF_8);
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
