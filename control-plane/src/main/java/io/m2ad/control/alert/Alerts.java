package io.m2ad.control.alert;

import static java.util.Objects.requireNonNull;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.AssetEvent;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.events.Edit;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Where;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.Fields;
import io.m2ad.lifecycle.diagnosis.Labels;
import io.m2ad.lifecycle.dropout.Trouble;
import io.m2ad.lifecycle.journal.Anomaly;
import io.m2ad.lifecycle.journal.Feedback;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Status;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Stores alerts. The job's come at least once and in any order, and each is stored, and passed on
 * to people, once.
 */
@Singleton
public final class Alerts {
  /** Positions per second of row time: one for an anomaly, and one for each type of trouble. */
  static final int TYPES = 16;

  private final Database db;
  private final Changes changes;
  private final Assets assets;
  private final AlertLists alertLists;
  private final Clock clock;

  public Alerts(Database db, Changes changes, Assets assets, AlertLists alertLists, Clock clock) {
    this.db = db;
    this.changes = changes;
    this.assets = assets;
    this.alertLists = alertLists;
    this.clock = clock;
  }

  /** An anomaly never goes back: not from resolved to firing, nor to an earlier worst row. */
  public void merge(Asset asset, Alert alert, Instant now) {
    Optional<Alert> before = stored(asset, alert);
    boolean outdated =
        before
            .filter(
                stored ->
                    alert.state().equals(Alert.FIRING)
                        && (stored.state().equals(Alert.RESOLVED)
                            || !alert.peak().isAfter(stored.peak())))
            .isPresent();
    if (!outdated) {
      put(asset, before, alert, now);
    }
  }

  /**
   * Puts right what lost messages left: takes the job's latest episode, and ends those it is past.
   *
   * @param lastFlagged gives the time of the last flagged row in a span
   */
  public void reconcile(
      Asset asset, Status status, Function<TimeRange, Optional<Instant>> lastFlagged, Instant now) {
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
          open.resolvedAt(lastFlagged.apply(new TimeRange(open.peak(), next)).orElse(open.peak())),
          now);
    }
  }

  /**
   * For an asset that is about to be deleted, so that those who were told of an alert hear of its
   * end.
   */
  void endAll(@Observes AssetEvent.Deleted deleted) {
    for (AlertView open : alertLists.firing(deleted.asset())) {
      put(
          deleted.asset(),
          Optional.of(open.alert()),
          open.alert().resolvedBy(Alert.DELETED, open.alert().peak()),
          clock.instant());
    }
  }

  public List<Anomaly> anomalies(Asset asset) {
    return alertLists.views(of(asset, Alert.ANOMALY), Integer.MAX_VALUE).stream()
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
        .map(Alerts::troubleOf)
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
    put(asset, stored(asset, firing), end == null ? firing : firing.resolvedAt(end), now);
  }

  public List<Alert> unsent(int most) {
    return alerts(new Where("asset_id, position").and("unsent"), most);
  }

  /** Unless it has changed since. */
  public void markSent(Alert alert) {
    db.execute(
        "UPDATE alerts SET unsent = FALSE WHERE unsent AND id = ? AND message = ?",
        alert.id(),
        Columns.toJson(alert));
  }

  public AlertView setFeedback(
      Asset asset, AlertView alert, @Nullable Feedback feedback, FeedbackNotes notes) {
    db.execute(
        "UPDATE alerts SET feedback = ?, feedback_component = ?, feedback_cause = ?,"
            + " feedback_action = ? WHERE asset_id = ? AND id = ?",
        feedback == null ? null : Fields.spelling(feedback),
        notes.component(),
        notes.cause(),
        notes.action(),
        asset.key(),
        alert.alert().id());
    AlertView after = edited(asset, alert, "feedback", AlertView::feedback);
    changes.record(Edit.of("alerts/" + alert.alert().id(), alert.notes(), notes));
    return after;
  }

  /** The first one stands. */
  public AlertView acknowledge(AssetId id, String alertId, String by) {
    return assets.change(
        id,
        asset -> {
          AlertView before = alertLists.get(asset, alertId).view();
          db.execute(
              "UPDATE alerts SET acknowledged_by = ?, acknowledged_at = ? WHERE asset_id = ? AND id"
                  + " = ? AND acknowledged_at IS NULL",
              by,
              clock.millis(),
              asset.key(),
              alertId);
          return edited(asset, before, "acknowledgedBy", AlertView::acknowledgedBy);
        });
  }

  public AlertView unacknowledge(AssetId id, String alertId) {
    return assets.change(
        id,
        asset -> {
          AlertView before = alertLists.get(asset, alertId).view();
          clearAcknowledgement(asset, alertId);
          return edited(asset, before, "acknowledgedBy", AlertView::acknowledgedBy);
        });
  }

  void clearAcknowledgement(Asset asset, String id) {
    db.execute(
        "UPDATE alerts SET acknowledged_by = NULL, acknowledged_at = NULL WHERE asset_id = ? AND id"
            + " = ?",
        asset.key(),
        id);
  }

  private AlertView edited(
      Asset asset, AlertView before, String field, Function<AlertView, @Nullable String> value) {
    AlertView after = changed(asset, before.alert().id());
    if (!Objects.equals(before.acknowledgedBy(), after.acknowledgedBy())) {
      changes.record(new AlertEvent.Acknowledged(after));
    }
    if (!Objects.equals(before.feedback(), after.feedback())
        || !before.notes().equals(after.notes())) {
      changes.record(new AlertEvent.Judged(after));
    }
    changes.record(
        Edit.ofField(
            "alerts/" + before.alert().id(), field, value.apply(before), value.apply(after)));
    return after;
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

  private void put(Asset asset, Optional<Alert> before, Alert reported, Instant now) {
    // After a move, the job derives another id for the same alert.
    Alert alert = reported.under(asset.id(), before.orElse(reported).id());
    if (before.filter(alert::equals).isPresent()) {
      return;
    }
    if (before.isEmpty()) {
      // Those who follow the fleet's list by its cursor must miss none.
      db.takeTurn();
    }
    boolean turned = before.filter(stored -> stored.state().equals(alert.state())).isEmpty();
    Appraisal appraisal = firstAppraisal(asset, before, alert, turned).about(asset.profile());
    db.execute(
        """
        INSERT INTO alerts (asset_id, position, id, kind, state, message, severity, unsent, appraisal, priority, shared_by, fired_at)
        VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
        ON CONFLICT (asset_id, position) DO UPDATE
        SET id = excluded.id, state = excluded.state, message = excluded.message, severity = excluded.severity, unsent = excluded.unsent,
          appraisal = excluded.appraisal, priority = excluded.priority, shared_by = excluded.shared_by, appraisal_due = TRUE
        """,
        asset.key(),
        positionOf(alert),
        alert.id(),
        alert.kind(),
        alert.state(),
        Columns.toJson(alert),
        alert.severity(),
        alert.problem() != null,
        Columns.toJson(appraisal),
        appraisal.priority().number(),
        appraisal.sharedBy(),
        now.toEpochMilli());
    db.wake(Appraisals.WORKER);
    if (alert.end() == null && before.filter(stored -> stored.end() != null).isPresent()) {
      // Trouble that outlasts a pause fires anew, and nobody has seen to that yet.
      clearAcknowledgement(asset, alert.id());
    }
    if (turned) {
      noteTurn(asset, alert, now);
    }
    changed(asset, alert.id());
    if (turned) {
      changes.record(new AlertEvent.Turned(asset, alert, appraisal, now));
    }
  }

  /** It reads no score. An appraisal from the scores follows in the background. */
  private Appraisal firstAppraisal(
      Asset asset, Optional<Alert> before, Alert alert, boolean turned) {
    if (before.isEmpty() || (turned && alert.end() == null)) {
      return Appraisal.of(alert, new Labels(asset.definition(), Map.of()), null, null);
    }
    Appraisal earlier = alertLists.get(asset, before.get().id()).view().appraisal();
    return turned || alert.problem() != null
        ? Appraisal.of(alert, new Labels(asset.definition(), earlier.units()), null, earlier)
        : earlier;
  }

  /** A snooze ends with its alert, and one that fires waits for a person from now on. */
  private void noteTurn(Asset asset, Alert alert, Instant now) {
    if (alert.end() == null) {
      db.execute(
          "UPDATE alerts SET waiting_since = ?, escalated_at = NULL, resolved_at = NULL WHERE"
              + " asset_id = ? AND id = ?",
          now.toEpochMilli(),
          asset.key(),
          alert.id());
    } else {
      db.execute(
          "UPDATE alerts SET resolved_at = ?, "
              + Handling.NO_SNOOZE
              + " WHERE asset_id = ? AND id = ?",
          now.toEpochMilli(),
          asset.key(),
          alert.id());
    }
  }

  AlertView changed(Asset asset, String id) {
    AlertView view = alertLists.get(asset, id).view();
    changes.record(new AlertEvent.Changed(asset, view));
    return view;
  }

  private Optional<Alert> stored(Asset asset, Alert alert) {
    return alerts(of(asset, alert.kind()).equal("position", positionOf(alert)), 1).stream()
        .findFirst();
  }

  private static Where of(Asset asset, String kind) {
    return new Where("position").equal("asset_id", asset.key()).equal("kind", kind);
  }

  private List<Alert> alerts(Where where, int most) {
    return alertLists.views(where, most).stream().map(AlertView::alert).toList();
  }
}
