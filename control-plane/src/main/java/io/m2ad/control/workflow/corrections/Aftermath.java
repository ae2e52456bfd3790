package io.m2ad.control.workflow.corrections;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.Restarts;
import io.m2ad.control.history.History;
import io.m2ad.control.history.Sources;
import io.m2ad.control.model.ModelSummary;
import io.m2ad.control.model.Models;
import io.m2ad.control.model.ReviewNotes;
import io.m2ad.control.model.Trainings;
import io.m2ad.control.model.Withdrawals;
import io.m2ad.control.platform.config.Settings;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.workflow.training.TrainingRequests;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.TimeRange;
import io.m2ad.lifecycle.Rows;
import io.m2ad.lifecycle.retraining.Cause;
import io.m2ad.lifecycle.retraining.Regime;
import io.m2ad.lifecycle.retraining.Selection;
import io.m2ad.training.Trainer;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Brings an asset's models and the job into line with its corrected rows. */
@Singleton
final class Aftermath {
  /** More than the job's window, on which a new model catches up. */
  private static final int ROWS_IN_THE_JOB = 6 * Rows.WINDOW;

  private final Assets assets;
  private final Restarts restarts;
  private final History history;
  private final Sources sources;
  private final Models models;
  private final Trainings trainings;
  private final Withdrawals withdrawals;
  private final ReviewNotes reviewNotes;
  private final TrainingRequests trainingRequests;
  private final Settings settings;
  private final Clock clock;

  Aftermath(
      Assets assets,
      Restarts restarts,
      History history,
      Sources sources,
      Models models,
      Trainings trainings,
      Withdrawals withdrawals,
      ReviewNotes reviewNotes,
      TrainingRequests trainingRequests,
      Settings settings,
      Clock clock) {
    this.assets = assets;
    this.restarts = restarts;
    this.history = history;
    this.sources = sources;
    this.models = models;
    this.trainings = trainings;
    this.withdrawals = withdrawals;
    this.reviewNotes = reviewNotes;
    this.trainingRequests = trainingRequests;
    this.settings = settings;
    this.clock = clock;
  }

  Optional<ModelSummary> modelInUse(Asset asset) {
    return Optional.ofNullable(asset.intendedVersion())
        .map(version -> models.summary(asset, version));
  }

  /** Whether a signal counts for the scores. Without a model, each does. */
  Predicate<String> inputs(Asset asset) {
    ModelSummary model = modelInUse(asset).orElse(null);
    if (model == null) {
      return signal -> true;
    }
    Set<String> inputs = new HashSet<>(model.sensors());
    inputs.addAll(model.covariates());
    inputs.addAll(
        models
            .model(asset, model.version())
            .manifest()
            .definition()
            .computed()
            .measuredBehind(inputs));
    return inputs::contains;
  }

  /** The time from which the job may still hold rows. */
  Instant heldFrom(Asset asset) {
    List<Row> newest = history.newestRows(asset, TimeRange.ALWAYS, ROWS_IN_THE_JOB);
    return newest.size() < ROWS_IN_THE_JOB ? Instant.MIN : newest.get(0).time();
  }

  /**
   * Stops the trainings under way, and the models that wait: they rest on the rows as they were.
   */
  void stopCandidates(Asset asset, Draft draft) {
    withdrawals
        .stopTrainings(asset, clock.instant())
        .forEach(
            training ->
                draft.say(
                    "Training %d is stopped, as it rests on the history as it was."
                        .formatted(training.id())));
    withdrawals
        .rejectUndecided(asset)
        .forEach(
            version ->
                draft.say("Model %d, which is not yet in use, is turned down.".formatted(version)));
    if (asset.intendedVersion() == null) {
      // A first training that failed on these rows is then tried again.
      withdrawals.withdrawAll(asset);
    }
  }

  /**
   * Leaves the asset without a model. {@link #trainSuccessor} must follow, once all is corrected.
   */
  void withdraw(Asset asset, String because, Draft draft) {
    withdrawals.withdrawAll(asset);
    draft.model = Draft.Fate.WITHDRAWN;
    draft.say(
        "Model %d is withdrawn%s, as %s. It and earlier models cannot be used again."
            .formatted(
                asset.intendedVersion(), asset.pinned() ? " though it is pinned" : "", because));
  }

  /**
   * On the withdrawn model's own span, if that has enough rows: wear that has come since must not
   * be learnt as normal.
   *
   * @param before the asset as it was, with that model
   */
  void trainSuccessor(Asset before, Draft draft) {
    ModelSummary model = modelInUse(before).orElseThrow();
    Regime regime = models.version(before, model.version()).regime();
    Asset asset = assets.get(before.key());
    int needed = Math.max(Trainer.LEAST_ROWS, Math.min(Trainer.ENOUGH_ROWS, model.rows()));
    for (Instant to : List.of(model.historyEnd().plusSeconds(1), Instant.MAX)) {
      Selection.Order order =
          new Selection.Order(Cause.ENOUGH_ROWS, asset.definition(), regime, to);
      int rows = history.extent(asset, order.span()).rows();
      if (rows >= needed && trainings.hasRoom(settings.training().queueLimit())) {
        trainings.enqueue(
            asset,
            order,
            "the history was corrected, and model %d withdrawn".formatted(model.version()),
            rows,
            clock.instant());
        draft.say(
            "A new model is trained at once, on %d rows%s. Rows that come meanwhile are scored when it is ready."
                .formatted(
                    rows,
                    to.equals(Instant.MAX)
                        ? ""
                        : " up to " + model.historyEnd() + " like the old one"));
        return;
      }
    }
    draft.say(
        "%s is not monitored until a new model is trained, which happens at %d rows; it has %d."
            .formatted(asset.id().asset(), Trainer.ENOUGH_ROWS, history.extent(asset).rows()));
  }

  /** The model stays in use, and a candidate is trained as if a person had asked for it. */
  void retrain(Asset asset, int rowsLearnt, Draft draft) {
    String learnt =
        "Model %d has learnt %d of these rows".formatted(asset.intendedVersion(), rowsLearnt);
    try {
      trainingRequests.request(asset.id(), TimeRange.ALWAYS, JsonNodeFactory.instance.objectNode());
      draft.model = Draft.Fate.RETRAINED;
      draft.say(
          learnt
              + ". A new one is trained, and "
              + (asset.pinned()
                  ? "waits for approval, as the old one is pinned."
                  : "takes its place if it compares well."));
    } catch (ApiException refusal) {
      draft.say(
          learnt + ", and stays in use, as no training can start: " + refusal.getMessage() + ".");
    }
  }

  /** The job drops its window and its scorer's memory, and is given the stored rows instead. */
  void restartJob(Asset before, Draft draft) {
    Asset asset = assets.get(before.key());
    Instant newest = history.last(asset);
    Instant scored = asset.lastScored();
    restarts.restart(
        asset, scored == null || newest == null ? null : Collections.min(List.of(scored, newest)));
    sources.rewind(asset, newest);
    Instant watched = reviewNotes.reached(asset).watched();
    if (watched != null && (newest == null || watched.isAfter(newest))) {
      Instant trainedTo = modelInUse(asset).map(ModelSummary::historyEnd).orElse(Instant.EPOCH);
      withdrawals.watchAgain(
          asset,
          newest == null
              ? trainedTo
              : Collections.max(
                  List.of(trainedTo, newest.minus(asset.interval().times(Rows.WINDOW)))));
    }
    if (asset.intendedVersion() != null) {
      draft.say(
          "Scoring forgets the recent rows that it holds, and goes on from the corrected ones.");
    }
  }
}
