package io.m2ad.control.alerts;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.scores.ScoreTable;
import io.m2ad.control.store.Columns;
import io.m2ad.core.settings.Fields;
import io.m2ad.lifecycle.dropout.Trouble;
import io.m2ad.lifecycle.journal.Anomaly;
import io.m2ad.lifecycle.journal.Feedback;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.Status;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** The stored alerts. The job's come at least once and in any order, and each is stored once. */
public record AlertTable(Handle db) {
  /** Positions per second of row time: one for an anomaly, and one for each type of trouble. */
  private static final int TYPES = 8;

  /** An alert with what a person has said of it. */
  @Schema(name = "Alert")
  public record Stored(
      @JsonUnwrapped Alert alert,
      @Schema(enumeration = {"fault", "false-alarm", "new-normal"}) @Nullable String feedback) {}

  /** An anomaly never goes back: not from resolved to firing, nor to an earlier worst row. */
  public void merge(Asset asset, Alert alert) {
    boolean outdated =
        alerts("asset_id = ? AND position = ?", asset.key(), positionOf(alert)).stream()
            .anyMatch(
                stored ->
                    alert.state().equals(Alert.FIRING)
                        && (stored.state().equals(Alert.RESOLVED)
                            || !alert.peak().isAfter(stored.peak())));
    if (!outdated) {
      put(asset, alert);
    }
  }

  /**
   * Puts right what lost messages left: takes the job's latest episode, and ends those it is past.
   */
  public void reconcile(Asset asset, Status status) {
    Alert latest = status.latestAlert();
    if (latest != null) {
      merge(asset, latest);
    }
    Instant past = latest != null ? latest.start() : status.lastScored();
    if (past == null) {
      return;
    }
    for (Alert open :
        alerts(
            "asset_id = ? AND kind = ? AND state = ? AND position < ?",
            asset.key(),
            Alert.ANOMALY,
            Alert.FIRING,
            TYPES * past.getEpochSecond())) {
      Instant next =
          after(asset, Alert.ANOMALY, positionOf(open), 1).stream()
              .map(stored -> stored.alert.start())
              .findFirst()
              .orElse(past);
      merge(
          asset,
          open.resolvedAt(
              new ScoreTable(db).lastFlagged(asset, open.peak(), next).orElse(open.peak())));
    }
  }

  public List<Anomaly> anomalies(Asset asset) {
    return after(asset, Alert.ANOMALY, Long.MIN_VALUE, Integer.MAX_VALUE).stream()
        .map(
            stored ->
                new Anomaly(
                    stored.alert.start(),
                    stored.alert.end(),
                    stored.alert.end() != null
                        && (stored.alert.reason() == null
                            || stored.alert.reason().equals(Alert.RECOVERED)),
                    stored.alert.topSensors().stream().map(Alert.Sensor::signal).toList(),
                    stored.feedback == null
                        ? null
                        : Columns.constant(stored.feedback, Feedback.class)))
        .toList();
  }

  /** The firing data-quality alerts. */
  public List<Trouble> troubles(Asset asset) {
    return alerts(
            "asset_id = ? AND kind = ? AND state = ? ORDER BY position",
            asset.key(),
            Alert.DATA_QUALITY,
            Alert.FIRING)
        .stream()
        .map(AlertTable::troubleOf)
        .toList();
  }

  /** Stores a data-quality alert, to be published; {@code end} is null while it is firing. */
  public void report(Asset asset, Trouble trouble, @Nullable Instant end) {
    Alert firing =
        Alert.of(
            asset.id(),
            new Alert.DataProblem(
                Fields.spelling(trouble.type()), trouble.signals(), trouble.detail()),
            trouble.start(),
            Objects.requireNonNullElse(asset.intendedVersion(), 0));
    put(asset, end == null ? firing : firing.resolvedAt(end));
  }

  List<Alert> unsent(int most) {
    return alerts("unsent ORDER BY asset_id, position LIMIT ?", most);
  }

  /** Unless it has changed since. */
  void markSent(Alert alert) {
    db.execute(
        "UPDATE alerts SET unsent = FALSE WHERE unsent AND id = ? AND message = ?",
        alert.id(),
        Columns.toJson(alert));
  }

  Optional<Stored> find(Asset asset, String id) {
    return where("asset_id = ? AND id = ?", asset.key(), id).stream().findFirst();
  }

  void setFeedback(Asset asset, String id, @Nullable Feedback feedback) {
    db.execute(
        "UPDATE alerts SET feedback = ? WHERE asset_id = ? AND id = ?",
        feedback == null ? null : Fields.spelling(feedback),
        asset.key(),
        id);
  }

  /** A null {@code kind} takes both. */
  List<Stored> after(Asset asset, @Nullable String kind, long position, int most) {
    return kind == null
        ? where(
            "asset_id = ? AND position > ? ORDER BY position LIMIT ?", asset.key(), position, most)
        : where(
            "asset_id = ? AND kind = ? AND position > ? ORDER BY position LIMIT ?",
            asset.key(),
            kind,
            position,
            most);
  }

  @SuppressWarnings("EnumOrdinal") // The types keep their order.
  static long positionOf(Alert alert) {
    return TYPES * alert.start().getEpochSecond()
        + (alert.problem() == null ? 0 : 1 + troubleOf(alert).type().ordinal());
  }

  private static Trouble troubleOf(Alert alert) {
    Alert.DataProblem problem = requireNonNull(alert.problem());
    return new Trouble(
        Columns.constant(problem.type(), Trouble.Type.class),
        alert.start(),
        problem.signals(),
        problem.detail());
  }

  private void put(Asset asset, Alert alert) {
    db.execute(
        """
        INSERT INTO alerts (asset_id, position, id, kind, state, message, unsent) VALUES (?, ?, ?, ?, ?, ?, ?)
        ON CONFLICT (asset_id, position) DO UPDATE
        SET state = excluded.state, message = excluded.message, unsent = excluded.unsent
        """,
        asset.key(),
        positionOf(alert),
        alert.id(),
        alert.kind(),
        alert.state(),
        Columns.toJson(alert),
        alert.problem() != null);
  }

  private List<Alert> alerts(String condition, Object... values) {
    return where(condition, values).stream().map(Stored::alert).toList();
  }

  private List<Stored> where(String condition, Object... values) {
    return db.select("SELECT message, feedback FROM alerts WHERE " + condition, values)
        .map(
            (row, context) ->
                new Stored(
                    Columns.fromJson(row, "message", new TypeReference<Alert>() {}),
                    row.getString("feedback")))
        .list();
  }
}
