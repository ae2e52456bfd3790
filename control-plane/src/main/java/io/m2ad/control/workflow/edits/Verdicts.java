package io.m2ad.control.workflow.edits;

import static java.util.Objects.requireNonNull;

import io.m2ad.control.alert.AlertLists;
import io.m2ad.control.alert.AlertView;
import io.m2ad.control.alert.Alerts;
import io.m2ad.control.alert.FeedbackNotes;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.LevelChanges;
import io.m2ad.control.history.History;
import io.m2ad.control.model.Shifts;
import io.m2ad.control.model.WatchLists;
import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.events.Edit;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.workflow.overview.ShiftView;
import io.m2ad.control.workflow.review.Reviews;
import io.m2ad.control.workflow.situation.Journals;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import io.m2ad.lifecycle.journal.Feedback;
import io.m2ad.lifecycle.journal.Journal;
import io.m2ad.lifecycle.journal.Shift;
import io.m2ad.lifecycle.shift.Finding;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.LevelChange;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Takes a person's word on an alert or a shift. */
@Singleton
public final class Verdicts {
  /** A verdict on an alert says nothing of a sensor with a smaller share of its score. */
  private static final double LEADING_SHARE = 0.1;

  private final Changes changes;
  private final Assets assets;
  private final LevelChanges levelChanges;
  private final History history;
  private final Shifts shifts;
  private final WatchLists watchLists;
  private final Alerts alerts;
  private final AlertLists alertLists;
  private final Journals journals;
  private final Reviews reviews;

  Verdicts(
      Changes changes,
      Assets assets,
      LevelChanges levelChanges,
      History history,
      Shifts shifts,
      WatchLists watchLists,
      Alerts alerts,
      AlertLists alertLists,
      Journals journals,
      Reviews reviews) {
    this.changes = changes;
    this.assets = assets;
    this.levelChanges = levelChanges;
    this.history = history;
    this.shifts = shifts;
    this.watchLists = watchLists;
    this.alerts = alerts;
    this.alertLists = alertLists;
    this.journals = journals;
    this.reviews = reviews;
  }

  /** Null takes it back. The notes replace those that the alert had. */
  public void onAlert(
      AssetId id, String alertId, @Nullable Feedback feedback, FeedbackNotes notes) {
    reviews.byPerson(
        id,
        "feedback",
        asset -> {
          AlertView view = alertLists.get(asset, alertId).view();
          Alert alert = view.alert();
          if (alert.problem() != null) {
            throw ApiException.conflict(
                "not-an-anomaly",
                "feedback is for anomalies; to end this alert, repair or exclude its signals");
          }
          alerts.setFeedback(asset, view, feedback, notes);
          followOnWatchList(
              asset, "alert " + alertId, feedback, leadingSignals(alert), alert.end());
          return "the alert from %s is %s".formatted(alert.start(), inWords(feedback));
        });
  }

  public void onShift(AssetId id, int shiftId, UnaryOperator<Shift> verdict) {
    reviews.byPerson(
        id,
        "feedback",
        asset -> {
          Journal journal = journals.of(asset);
          Shift before = ShiftView.find(journal, shiftId);
          Shift shift = verdict.apply(before);
          if (shift.accepted() != null) {
            checkAccepted(shift, journal, requireNonNull(history.last(asset)));
          }
          shifts.put(asset, shift);
          changes.record(
              Edit.ofField(
                  "shifts/" + shiftId,
                  "verdict",
                  spelling(before.feedback()),
                  spelling(shift.feedback())));
          changes.record(
              Edit.ofField(
                  "shifts/" + shiftId, "regimeFrom", before.regimeFrom(), shift.regimeFrom()));
          followOnWatchList(
              asset,
              "shift " + shiftId,
              shift.feedback(),
              shift.finding().sensors().stream().map(Finding.Moved::signal).toList(),
              shift.end());
          return "shift %d is %s".formatted(shiftId, inWords(shift.feedback()));
        });
  }

  /**
   * Accepts the level changes that an asset shows and what its watch list forgives. Gives the
   * first.
   */
  public List<LevelChange> acceptLevels(AssetId id) {
    return assets.change(
        id,
        asset -> {
          watchLists.acceptForgiven(asset);
          return levelChanges.accept(asset);
        });
  }

  private void followOnWatchList(
      Asset asset,
      String subject,
      @Nullable Feedback feedback,
      List<String> signals,
      @Nullable Instant end) {
    if (feedback == Feedback.NEW_NORMAL) {
      watchLists.acceptByVerdict(asset, subject, signals, end);
    } else {
      watchLists.withdrawVerdict(asset, subject);
    }
  }

  private static @Nullable String spelling(@Nullable Feedback feedback) {
    return feedback == null ? null : Fields.spelling(feedback);
  }

  private static String inWords(@Nullable Feedback feedback) {
    return feedback == null ? "no longer marked" : "marked as " + Fields.spelling(feedback);
  }

  private static List<String> leadingSignals(Alert alert) {
    return alert.topSensors().stream()
        .filter(top -> top.share() >= LEADING_SHARE)
        .map(Alert.Sensor::signal)
        .toList();
  }

  private static void checkAccepted(Shift shift, Journal journal, Instant lastRow) {
    Instant earliest = shift.finding().since().minus(journal.pace().window());
    if (shift.regimeFrom().isBefore(earliest) || shift.regimeFrom().isAfter(lastRow)) {
      throw BadInputException.ofField(
          "from",
          "%s is not between %s and the newest row, %s"
              .formatted(shift.regimeFrom(), earliest, lastRow));
    }
    journal
        .faultsBehind(shift)
        .findFirst()
        .ifPresent(
            fault -> {
              throw ApiException.conflict(
                  "marked-as-fault",
                  "its alert from %s is marked as a fault; take that back, or give a \"from\" after the repair"
                      .formatted(fault.start()));
            });
  }
}
