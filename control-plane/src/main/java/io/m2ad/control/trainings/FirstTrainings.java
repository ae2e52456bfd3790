package io.m2ad.control.trainings;

import io.m2ad.control.Settings;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.assets.AssetTable;
import io.m2ad.control.history.HistoryTable;
import io.m2ad.control.history.SourceTable;
import io.m2ad.control.history.Span;
import io.m2ad.control.store.Database;
import io.m2ad.control.store.Worker;
import io.m2ad.training.Trainer;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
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
  private final Database database;
  private final Settings settings;
  private final Clock clock;
  private final Worker worker = new Worker("first-trainings", Duration.ofMillis(500), this::review);

  FirstTrainings(Database database, Settings settings, Clock clock) {
    this.database = database;
    this.settings = settings;
    this.clock = clock;
  }

  /** The rows at which a failed first training is tried again by itself. */
  public static int rowsNeededAfter(Training failed) {
    return Math.max(
        Trainer.ENOUGH_ROWS, failed.rows() + Math.max(ROWS_BEFORE_RETRY, failed.rows() / 10));
  }

  void start(@Observes StartupEvent event) {
    worker.start();
  }

  void stop(@Observes ShutdownEvent event) {
    worker.close();
  }

  private boolean review() {
    for (Asset due : database.read(db -> new AssetTable(db).dueForReview(clock.instant()))) {
      if (!database.write(db -> review(db, new AssetTable(db).get(due.key())))) {
        break;
      }
    }
    return false;
  }

  /** False if the queue is full; the asset then stays due. */
  private boolean review(Handle db, Asset asset) {
    TrainingTable trainings = new TrainingTable(db);
    Optional<Training> latest = trainings.latest(asset);
    if (latest.filter(Training::isOpen).isPresent()) {
      // If that one fails, what has changed since may be reason to try again.
      new AssetTable(db).reviewAt(asset, clock.instant().plusSeconds(10));
      return true;
    }
    int rows = new HistoryTable(db).extent(asset).rows();
    int needed =
        latest
            .filter(failed -> failed.definition().equals(asset.definition()))
            .map(FirstTrainings::rowsNeededAfter)
            .orElse(Trainer.ENOUGH_ROWS);
    if (asset.intendedVersion() == null && rows >= needed) {
      Instant now = clock.instant();
      if (new SourceTable(db).anyCatchingUp(asset, now)
          && now.isBefore(heldSince.computeIfAbsent(asset.key(), key -> now).plus(LONGEST_HOLD))) {
        // A model that is trained now would lack that source's sensors.
        new AssetTable(db).reviewAt(asset, now.plusSeconds(2));
        return true;
      }
      heldSince.remove(asset.key());
      if (trainings.queued() >= settings.training().queueLimit()) {
        return false;
      }
      trainings.enqueue(asset, "enough-rows", asset.definition(), Span.ALL, rows, clock.instant());
    }
    new AssetTable(db).reviewed(asset);
    return true;
  }
}
