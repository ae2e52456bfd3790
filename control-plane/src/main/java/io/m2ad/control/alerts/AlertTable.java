package io.m2ad.control.alerts;

import static java.util.Objects.requireNonNull;

import io.m2ad.control.assets.Asset;
import io.m2ad.control.events.EventTable;
import io.m2ad.control.notifications.NoticeTable;
import io.m2ad.control.scores.ScoreTable;
import io.m2ad.control.store.Columns;
import io.m2ad.control.store.Where;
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
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * Stores alerts. The job's come at least once and in any order, and each is stored, and passed on
 * to people, once.
 */
public record AlertTable(Handle db) {
  /** Positions per second of row time: one for an anomaly, and one for each type of trouble. */
  static final int TYPES = 8;

  /** An anomaly never goes back: not from resolved to firing, nor to an earlier worst row. */
  public void merge(Asset asset, Alert alert, Instant now) {
    boolean outdated =
        stored(asset, alert)
            .filter(
                stored ->
                    alert.state().equals(Alert.FIRING)
                        && (stored.state().equals(Alert.RESOLVED)
                            || !alert.peak().isAfter(stored.peak())))
            .isPresent();
    if (!outdated) {
      put(asset, alert, now);
    }
  }

  /**
   * Puts right what lost messages left: takes the job's latest episode, and ends those it is past.
   */
  public void reconcile(Asset asset, Status status, Instant now) {
    Alert latest = status.latestAlert();
    if (latest != null) {
      merge(asset, latest, now);
    }
    Instant past = latest != null ? latest.start() : status.lastScored();
    if (past == null) {
      return;
    }
    for (Alert open :
        alerts(
            of(asset, Alert.ANOMALY)
                .and("position < ?", TYPES * past.getEpochSecond())
                .equal("state", Alert.FIRING),
            Integer.MAX_VALUE)) {
      Instant next =
          alerts(of(asset, Alert.ANOMALY).and("position > ?", positionOf(open)), 1).stream()
              .map(Alert::start)
              .findFirst()
              .orElse(past);
      merge(
          asset,
          open.resolvedAt(
              new ScoreTable(db).lastFlagged(asset, open.peak(), next).orElse(open.peak())),
          now);
    }
  }

  /**
   * For an asset that is about to be deleted, so that those who were told of an alert hear of its
   * end.
   */
  public List<Alert> endAll(Asset asset, Instant now) {
    List<Alert> ends =
        new AlertQueries(db)
            .firing(asset).stream()
                .map(open -> open.alert().resolvedBy(Alert.DELETED, open.alert().peak()))
                .toList();
    ends.forEach(end -> put(asset, end, now));
    return ends;
  }

  public List<Anomaly> anomalies(Asset asset) {
    return new AlertQueries(db)
        .views(of(asset, Alert.ANOMALY), Integer.MAX_VALUE).stream()
            .map(
                view -> {
                  Alert alert = view.alert();
                  return new Anomaly(
                      alert.start(),
                      alert.end(),
                      alert.end() != null
                          && (alert.reason() == null || alert.reason().equals(Alert.RECOVERED)),
                      alert.topSensors().stream().map(Alert.Sensor::signal).toList(),
                      view.feedback() == null
                          ? null
                          : Columns.constant(view.feedback(), Feedback.class));
                })
            .toList();
  }

  /** The firing data-quality alerts. */
  public List<Trouble> troubles(Asset asset) {
    return alerts(of(asset, Alert.DATA_QUALITY).equal("state", Alert.FIRING), Integer.MAX_VALUE)
        .stream()
        .map(AlertTable::troubleOf)
        .toList();
  }

  /** Stores a data-quality alert, to be published; {@code end} is null while it is firing. */
  public void report(Asset asset, Trouble trouble, @Nullable Instant end, Instant now) {
    Alert firing =
        Alert.of(
            asset.id(),
            new Alert.DataProblem(
                Fields.spelling(trouble.type()), trouble.signals(), trouble.detail()),
            trouble.start(),
            Objects.requireNonNullElse(asset.intendedVersion(), 0));
    put(asset, end == null ? firing : firing.resolvedAt(end), now);
  }

  List<Alert> unsent(int most) {
    return alerts(new Where("asset_id, position").and("unsent"), most);
  }

  /** Unless it has changed since. */
  void markSent(Alert alert) {
    db.execute(
        "UPDATE alerts SET unsent = FALSE WHERE unsent AND id = ? AND message = ?",
        alert.id(),
        Columns.toJson(alert));
  }

  void setFeedback(Asset asset, String id, @Nullable Feedback feedback) {
    db.execute(
        "UPDATE alerts SET feedback = ? WHERE asset_id = ? AND id = ?",
        feedback == null ? null : Fields.spelling(feedback),
        asset.key(),
        id);
    changed(asset, id);
  }

  /** The first one stands. */
  void acknowledge(Asset asset, String id, String by, Instant now) {
    db.execute(
        "UPDATE alerts SET acknowledged_by = ?, acknowledged_at = ? WHERE asset_id = ? AND id = ?"
            + " AND acknowledged_at IS NULL",
        by,
        now.toEpochMilli(),
        asset.key(),
        id);
    changed(asset, id);
  }

  void unacknowledge(Asset asset, String id) {
    db.execute(
        "UPDATE alerts SET acknowledged_by = NULL, acknowledged_at = NULL WHERE asset_id = ? AND id"
            + " = ?",
        asset.key(),
        id);
    changed(asset, id);
  }

  @SuppressWarnings("EnumOrdinal") // The types keep their order.
  static int numberOf(Trouble.Type type) {
    return 1 + type.ordinal();
  }

  private static long positionOf(Alert alert) {
    return TYPES * alert.start().getEpochSecond()
        + (alert.problem() == null ? 0 : numberOf(troubleOf(alert).type()));
  }

  private static Trouble troubleOf(Alert alert) {
    Alert.DataProblem problem = requireNonNull(alert.problem());
    return new Trouble(
        Columns.constant(problem.type(), Trouble.Type.class),
        alert.start(),
        problem.signals(),
        problem.detail());
  }

  private void put(Asset asset, Alert alert, Instant now) {
    Optional<Alert> before = stored(asset, alert);
    if (before.filter(alert::equals).isPresent()) {
      return;
    }
    db.execute(
        """
        INSERT INTO alerts (asset_id, position, id, kind, state, message, severity, unsent) VALUES (?, ?, ?, ?, ?, ?, ?, ?)
        ON CONFLICT (asset_id, position) DO UPDATE
        SET id = excluded.id, state = excluded.state, message = excluded.message, severity = excluded.severity, unsent = excluded.unsent
        """,
        asset.key(),
        positionOf(alert),
        alert.id(),
        alert.kind(),
        alert.state(),
        Columns.toJson(alert),
        alert.severity(),
        alert.problem() != null);
    if (alert.end() == null && before.filter(stored -> stored.end() != null).isPresent()) {
      // Trouble that outlasts a pause fires anew, and nobody has seen to that yet.
      unacknowledge(asset, alert.id());
    } else {
      changed(asset, alert.id());
    }
    if (before.filter(stored -> stored.state().equals(alert.state())).isEmpty()) {
      new NoticeTable(db).add(asset, alert, now);
    }
  }

  private void changed(Asset asset, String id) {
    new EventTable(db).add(asset.id().site(), "alert", new AlertQueries(db).get(asset, id).view());
  }

  private Optional<Alert> stored(Asset asset, Alert alert) {
    return alerts(of(asset, alert.kind()).equal("position", positionOf(alert)), 1).stream()
        .findFirst();
  }

  private static Where of(Asset asset, String kind) {
    return new Where("position").equal("asset_id", asset.key()).equal("kind", kind);
  }

  private List<Alert> alerts(Where where, int most) {
    return new AlertQueries(db).views(where, most).stream().map(AlertView::alert).toList();
  }
}
