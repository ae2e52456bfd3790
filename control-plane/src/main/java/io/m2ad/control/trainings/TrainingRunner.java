package io.m2ad.control.trainings;

import io.m2ad.control.actions.ActionTable;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.assets.AssetTable;
import io.m2ad.control.models.ModelTable;
import io.m2ad.control.store.Database;
import io.m2ad.control.store.Workers;
import io.m2ad.core.BadInputException;
import io.m2ad.training.Progress;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Works through the queue, one training at a time. One that was cut off starts again. */
@Singleton
@Startup
final class TrainingRunner {
  private static final Logger LOG = LoggerFactory.getLogger(TrainingRunner.class);

  /** A training that takes the process down this often must not go on doing so. */
  private static final int MOST_ATTEMPTS = 3;

  private final Database database;

  private final Clock clock;
  private final Workers workers;

  TrainingRunner(Database database, Clock clock, Workers workers) {
    this.database = database;

    this.clock = clock;
    this.workers = workers;
    workers.add("trainer", Duration.ofMillis(250), this::runNext);
  }

  private boolean runNext() {
    // Only this thread trains, so whatever is marked as running now was cut off.
    for (Training cutOff : database.read(db -> new TrainingTable(db).running())) {
      if (cutOff.attempts() >= MOST_ATTEMPTS) {
        fail(cutOff, "the control plane stopped during this training " + MOST_ATTEMPTS + " times");
      } else {
        database.change(
            db -> {
              new TrainingTable(db).move(cutOff, Training.State.QUEUED, cutOff.attempts());
              new ActionTable(db)
                  .automatic(
                      new AssetTable(db).get(cutOff.assetKey()),
                      "train",
                      "training %d was cut off when the control plane stopped, and starts again"
                          .formatted(cutOff.id()),
                      clock.instant());
            });
      }
    }
    Optional<Training> next = database.read(db -> new TrainingTable(db).next());
    next.ifPresent(this::run);
    return next.isPresent();
  }

  private void run(Training training) {
    database.change(
        db ->
            new TrainingTable(db).move(training, Training.State.RUNNING, training.attempts() + 1));
    Asset asset = database.read(db -> new AssetTable(db).find(training.assetKey())).orElse(null);
    if (asset == null) {
      return;
    }
    Candidate candidate;
    try {
      Candidate.Material material =
          database.read(db -> Candidate.Material.read(db, asset, training.order()));
      database.change(db -> new TrainingTable(db).noteLeftOut(training, material.selection()));
      LOG.info("Training {} on {} rows", asset.id(), material.selection().training().size());
      candidate = Candidate.train(material, database, progressOf(training));
    } catch (CancellationException stopping) {
      database.change(
          db -> new TrainingTable(db).move(training, Training.State.QUEUED, training.attempts()));
      return;
    } catch (BadInputException e) {
      fail(training, String.valueOf(e.getMessage()));
      return;
    } catch (RuntimeException | LinkageError | OutOfMemoryError e) {
      LOG.error("Training {} failed", training.id(), e);
      fail(
          training,
          e instanceof OutOfMemoryError
              ? "the control plane ran out of memory"
              : "an internal fault, which the control plane's log describes");
      return;
    }
    database.change(
        db -> {
          if (new AssetTable(db).find(asset.key()).isEmpty()) {
            return;
          }
          int version =
              new ModelTable(db)
                  .add(
                      asset,
                      training,
                      candidate.model(),
                      candidate.habits(),
                      candidate.comparison(),
                      clock.instant());
          new TrainingTable(db).succeed(training, version, clock.instant());
          new AssetTable(db).reviewBy(asset, clock.instant());
        });
    LOG.info("Trained {}", asset.id());
  }

  /**
   * Notes it once a second, and abandons a training whose asset is deleted or whose process stops.
   */
  private Progress progressOf(Training training) {
    AtomicLong noted = new AtomicLong();
    return (done, total) -> {
      long second = clock.instant().getEpochSecond();
      if (workers.isStopping()
          || (noted.getAndSet(second) != second
              && !database.write(
                  db ->
                      new TrainingTable(db)
                          .noteProgress(training, Math.min(0.99, (double) done / total))))) {
        throw new CancellationException();
      }
    };
  }

  private void fail(Training training, String error) {
    LOG.warn("Training {} failed: {}", training.id(), error);
    database.change(
        db -> {
          Asset asset = new AssetTable(db).find(training.assetKey()).orElse(null);
          if (asset == null) {
            return;
          }
          new TrainingTable(db).fail(training, error, clock.instant());
          new ActionTable(db)
              .automatic(
                  asset,
                  "training-failed",
                  "training %d failed, and no model is changed: %s".formatted(training.id(), error),
                  clock.instant());
          new AssetTable(db).reviewBy(asset, clock.instant());
        });
  }
}
