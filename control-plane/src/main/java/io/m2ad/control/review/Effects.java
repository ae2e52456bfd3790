package io.m2ad.control.review;

import static java.util.Objects.requireNonNull;

import io.m2ad.control.actions.ActionTable;
import io.m2ad.control.alerts.AlertTable;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.history.HistoryTable;
import io.m2ad.control.models.ActivationTable;
import io.m2ad.control.models.ModelTable;
import io.m2ad.control.shifts.ShiftTable;
import io.m2ad.control.trainings.TrainingTable;
import io.m2ad.lifecycle.Action;
import io.m2ad.lifecycle.dropout.Trouble;
import io.m2ad.lifecycle.journal.Shift;
import io.m2ad.lifecycle.retraining.Selection;
import io.m2ad.lifecycle.retraining.Version;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jdbi.v3.core.Handle;

/** Carries out the life cycle's actions in the database, and records each with its reason. */
record Effects(Handle db, Asset asset, Instant now) {
  void apply(Action action) {
    String name = carryOut(action);
    if (!(action instanceof Action.RecordShift record) || record.news()) {
      new ActionTable(db).automatic(asset, name, action.reason(), now);
    }
  }

  /** Whether the job must be told of it. */
  static boolean isPushed(Action action) {
    return action instanceof Action.Reweight
        || action instanceof Action.Hold
        || action instanceof Action.Promote
        || action instanceof Action.RollBack;
  }

  /** Gives the action's name in the record. */
  private String carryOut(Action action) {
    if (action instanceof Action.Raise raise) {
      new AlertTable(db).report(asset, raise.trouble(), null, now);
      noteStuck(raise.trouble(), raise.trouble().signals());
      return "raise-alert";
    }
    if (action instanceof Action.Resolve resolve) {
      new AlertTable(db).report(asset, resolve.trouble(), resolve.end(), now);
      noteStuck(resolve.trouble(), List.of());
      return "resolve-alert";
    }
    if (action instanceof Action.Reweight reweight) {
      new ActivationTable(db).calibrate(asset, reweight.calibration());
      return "reweight";
    }
    if (action instanceof Action.Hold hold) {
      new ReviewTable(db).hold(asset, hold.signals());
      return "hold";
    }
    if (action instanceof Action.RecordShift record) {
      new ShiftTable(db).put(asset, record.shift());
      return "shift";
    }
    if (action instanceof Action.Train train) {
      train(train);
      return "train";
    }
    if (action instanceof Action.Promote promote) {
      new ActivationTable(db).activate(asset, promote.version(), promote.reason(), now);
      return "promote";
    }
    if (action instanceof Action.Propose propose) {
      new ModelTable(db).move(asset, propose.version(), Version.State.PROPOSED, propose.reason());
      return "propose";
    }
    if (action instanceof Action.Reject reject) {
      new ModelTable(db).move(asset, reject.version(), Version.State.REJECTED, reject.reason());
      return "reject";
    }
    rollBack((Action.RollBack) action);
    return "roll-back";
  }

  private void noteStuck(Trouble trouble, List<String> still) {
    if (trouble.type() == Trouble.Type.STUCK_SENSOR) {
      new StuckTable(db)
          .update(
              asset,
              trouble.start(),
              still,
              requireNonNull(new ReviewTable(db).reached(asset).watched()));
    }
  }

  /** Rows that the shift test has not seen may hold anything, so they are not used. */
  private void train(Action.Train train) {
    Instant to = requireNonNull(new ReviewTable(db).reached(asset).tested()).plusSeconds(1);
    Selection.Order order =
        new Selection.Order(train.cause(), asset.definition(), train.regime(), to);
    new TrainingTable(db)
        .enqueue(
            asset,
            order,
            train.reason(),
            new HistoryTable(db).extent(asset, order.span()).rows(),
            now);
  }

  private void rollBack(Action.RollBack rollBack) {
    new ActivationTable(db).activate(asset, rollBack.version(), rollBack.reason(), now);
    Shift unlearnt = rollBack.shift();
    if (unlearnt == null) {
      return;
    }
    ShiftTable shifts = new ShiftTable(db);
    shifts
        .open(asset)
        .ifPresent(
            later ->
                shifts.put(
                    asset,
                    later.closed(
                        Objects.requireNonNullElse(asset.lastScored(), later.detected()), false)));
    shifts.put(asset, unlearnt.reopened());
  }
}
