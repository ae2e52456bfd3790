package io.m2ad.control.trainings;

import io.m2ad.control.assets.Asset;
import io.m2ad.control.assets.AssetTable;
import io.m2ad.control.history.HistoryTable;
import io.m2ad.control.models.ModelTable;
import io.m2ad.control.models.Pusher;
import io.m2ad.control.store.Database;
import io.m2ad.control.store.Worker;
import io.m2ad.core.BadInputException;
import io.m2ad.core.model.Model;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.training.Trainer;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Works through the queue, one training at a time. One that was cut off starts again. */
@Singleton
final class TrainingRunner {
  private static final Logger LOG = LoggerFactory.getLogger(TrainingRunner.class);

  /** A training that takes the process down this often must not go on doing so. */
  private static final int MOST_ATTEMPTS = 3;

  /** Bounds a training's memory; of a longer history, the newest rows are used. */
  private static final long MOST_VALUES = 3_000_000;

  private final Database database;
  private final Pusher pusher;
  private final Clock clock;
  private final Worker worker = new Worker("trainer", Duration.ofMillis(250), this::runNext);

  TrainingRunner(Database database, Pusher pusher, Clock clock) {
    this.database = database;
    this.pusher = pusher;
    this.clock = clock;
  }

  void start(@Observes StartupEvent event) {
    worker.start();
  }

  void stop(@Observes ShutdownEvent event) {
    worker.close();
  }

  private boolean runNext() {
    // Only this thread trains, so whatever is marked as running now was cut off.
    for (Training cutOff : database.read(db -> new TrainingTable(db).running())) {
      if (cutOff.attempts() >= MOST_ATTEMPTS) {
        fail(cutOff, "the control plane stopped during this training " + MOST_ATTEMPTS + " times");
      } else {
        database.change(
            db -> new TrainingTable(db).move(cutOff, Training.State.QUEUED, cutOff.attempts()));
      }
    }
    Optional<Training> next = database.read(db -> new TrainingTable(db).oldestQueued());
    next.ifPresent(this::run);
    return next.isPresent();
  }

  private void run(Training training) {
    database.change(
        db ->
            new TrainingTable(db).move(training, Training.State.RUNNING, training.attempts() + 1));
    Asset asset = database.read(db -> new AssetTable(db).get(training.assetKey()));
    List<Row> rows =
        database.read(db -> new HistoryTable(db).newest(asset, training.span(), MOST_VALUES));
    LOG.info("Training {} on {} rows", asset.id(), rows.size());
    Model model;
    try {
      model =
          Trainer.train(
              new Series(asset.interval(), rows),
              training.definition(),
              (done, total) -> {
                if (worker.isStopping()) {
                  throw new CancellationException();
                }
              });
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
          int version =
              new ModelTable(db).add(new AssetTable(db).get(asset.key()), model, clock.instant());
          new AssetTable(db).intend(asset, version);
          new TrainingTable(db).succeed(training, version, clock.instant());
        });
    LOG.info("Trained {}", asset.id());
    pusher.announce(asset.id());
  }

  private void fail(Training training, String error) {
    LOG.warn("Training {} failed: {}", training.id(), error);
    database.change(db -> new TrainingTable(db).fail(training, error, clock.instant()));
  }
}
