package io.m2ad.control.workflow.training;

import io.m2ad.control.asset.ActionLog;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.history.History;
import io.m2ad.control.history.Sources;
import io.m2ad.control.model.Models;
import io.m2ad.control.model.Training;
import io.m2ad.control.model.Trainings;
import io.m2ad.control.platform.config.Settings;
import io.m2ad.lifecycle.retraining.Cause;
import io.m2ad.lifecycle.retraining.Regime;
import io.m2ad.lifecycle.retraining.Selection;
import io.m2ad.training.Trainer;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Queues an asset's first training once it has enough rows, for a model of its own or a borrowed
 * one.
 */
@Singleton
public final class FirstTrainings {
  private static final int ROWS_BEFORE_RETRY = 24;

  /** A source that always lags, or never comes, must not keep an asset untrained. */
  private static final Duration LONGEST_HOLD = Duration.ofMinutes(10);

  private final ActionLog actions;
  private final History history;
  private final Sources sources;
  private final Models models;
  private final Trainings trainings;
  private final Settings settings;
  private final Clock clock;
  private final Lenders lenders;

  private final Map<Long, Instant> heldSince = new HashMap<>();

  FirstTrainings(
      ActionLog actions,
      History history,
      Sources sources,
      Models models,
      Trainings trainings,
      Settings settings,
      Clock clock,
      Lenders lenders) {
    this.lenders = lenders;
    this.actions = actions;
    this.history = history;
    this.sources = sources;
    this.models = models;
    this.trainings = trainings;
    this.settings = settings;
    this.clock = clock;
  }

  /** The rows at which a failed first training is tried again by itself. */
  public static int rowsNeededAfter(Training failed) {
    int again = failed.rows() + Math.max(ROWS_BEFORE_RETRY, failed.rows() / 10);
    return failed.order().cause() == Cause.BORROWED
        ? Math.min(Trainer.ENOUGH_ROWS, again)
        : Math.max(Trainer.ENOUGH_ROWS, again);
  }

  /**
   * Keeps an asset with no model from being trained unasked, while a person sets it up. One with
   * too few rows to ask for a training is left to wait for more.
   */
  public void awaitRequest(Asset asset) {
    if (asset.intendedVersion() == null
        && history.hasRows(asset.key(), Trainer.LEAST_ROWS)
        && !awaitsRequest(asset)) {
      actions.byPerson(
          asset,
          ActionLog.AWAIT_REQUEST,
          "its first training starts when somebody asks for it",
          clock.instant());
    }
  }

  /** That ends with a training that succeeds. */
  public boolean awaitsRequest(Asset asset) {
    return actions
        .newestSince(asset, ActionLog.AWAIT_REQUEST, Instant.EPOCH)
        .filter(
            held ->
                trainings.after(asset, 0, Integer.MAX_VALUE).stream()
                    .noneMatch(
                        training ->
                            training.state() == Training.State.SUCCEEDED
                                && !training.requestedAt().isBefore(held.at())))
        .isPresent();
  }

  /**
   * For an asset with no model in use. Says when to look again, if no new row is needed for that.
   */
  public Optional<Instant> review(Asset asset) {
    Optional<Training> latest = trainings.latest(asset);
    if (latest.filter(training -> training.state() != Training.State.FAILED).isPresent()
        || !models.undecided(asset).isEmpty()
        || asset.retiredAt() != null
        || awaitsRequest(asset)) {
      return Optional.empty();
    }
    int rows = history.extent(asset).rows();
    int needed =
        latest
            .filter(
                failed ->
                    failed
                        .order()
                        .definition()
                        .undescribed()
                        .equals(asset.definition().undescribed()))
            .map(FirstTrainings::rowsNeededAfter)
            .orElse(0);
    boolean borrows = rows < Trainer.ENOUGH_ROWS;
    if (rows < needed || (borrows && !lenders.isDue(asset, rows))) {
      return Optional.empty();
    }
    Instant now = clock.instant();
    // A model that is trained while a source catches up would lack that source's sensors.
    if ((sources.anyCatchingUp(asset, now)
            && now.isBefore(heldSince.computeIfAbsent(asset.key(), key -> now).plus(LONGEST_HOLD)))
        || !trainings.hasRoom(settings.training().queueLimit())) {
      return Optional.of(now.plusSeconds(2));
    }
    heldSince.remove(asset.key());
    String reason =
        "the asset has %d rows and no model%s"
            .formatted(rows, borrows ? ", and borrows from its siblings" : "");
    trainings.enqueue(
        asset,
        new Selection.Order(
            borrows ? Cause.BORROWED : Cause.ENOUGH_ROWS,
            asset.definition(),
            Regime.WHOLE_HISTORY,
            Instant.MAX),
        reason,
        rows,
        now);
    actions.automatic(asset, "train", reason, now);
    return Optional.empty();
  }
}
