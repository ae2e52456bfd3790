package io.m2ad.control.trainings;

import io.m2ad.control.Settings;
import io.m2ad.control.actions.ActionTable;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.history.HistoryTable;
import io.m2ad.control.history.SourceTable;
import io.m2ad.control.models.ModelTable;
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
import org.jdbi.v3.core.Handle;

/** Queues an asset's first training once it has enough rows. */
@Singleton
public final class FirstTrainings {
  private static final int ROWS_BEFORE_RETRY = 24;

  /** A source that always lags, or never comes, must not keep an asset untrained. */
  private static final Duration LONGEST_HOLD = Duration.ofMinutes(10);

  private final Map<Long, Instant> heldSince = new HashMap<>();
  private final Settings settings;
  private final Clock clock;

  FirstTrainings(Settings settings, Clock clock) {
    this.settings = settings;
    this.clock = clock;
  }

  /** The rows at which a failed first training is tried again by itself. */
  public static int rowsNeededAfter(Training failed) {
    return Math.max(
        Trainer.ENOUGH_ROWS, failed.rows() + Math.max(ROWS_BEFORE_RETRY, failed.rows() / 10));
  }

  /**
   * For an asset with no model in use. Says when to look again, if no new row is needed for that.
   */
  public Optional<Instant> review(Handle db, Asset asset) {
    TrainingTable trainings = new TrainingTable(db);
    Optional<Training> latest = trainings.latest(asset);
    if (latest.filter(training -> training.state() != Training.State.FAILED).isPresent()
        || !new ModelTable(db).undecided(asset).isEmpty()) {
      return Optional.empty();
    }
    int rows = new HistoryTable(db).extent(asset).rows();
    int needed =
        latest
            .filter(failed -> failed.order().definition().equals(asset.definition()))
            .map(FirstTrainings::rowsNeededAfter)
            .orElse(Trainer.ENOUGH_ROWS);
    if (rows < needed) {
      return Optional.empty();
    }
    Instant now = clock.instant();
    // A model that is trained while a source catches up would lack that source's sensors.
    if (trainings.queued() >= settings.training().queueLimit()
        || (new SourceTable(db).anyCatchingUp(asset, now)
            && now.isBefore(
                heldSince.computeIfAbsent(asset.key(), key -> now).plus(LONGEST_HOLD)))) {
      return Optional.of(now.plusSeconds(2));
    }
    heldSince.remove(asset.key());
    String reason = "the asset has %d rows and no model".formatted(rows);
    trainings.enqueue(
        asset,
        new Selection.Order(
            Cause.ENOUGH_ROWS, asset.definition(), Regime.WHOLE_HISTORY, Instant.MAX),
        reason,
        rows,
        now);
    new ActionTable(db).automatic(asset, "train", reason, now);
    return Optional.empty();
  }
}
