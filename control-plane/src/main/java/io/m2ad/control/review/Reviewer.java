package io.m2ad.control.review;

import io.m2ad.control.assets.Asset;
import io.m2ad.control.assets.AssetTable;
import io.m2ad.control.store.Database;
import io.m2ad.control.store.Worker;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reviews each asset whose time has come. One that fails does not hold up the others. */
@Singleton
final class Reviewer {
  private static final Logger LOG = LoggerFactory.getLogger(Reviewer.class);
  private static final Duration PAUSE_AFTER_FAILURE = Duration.ofMinutes(1);

  private final Database database;
  private final Reviews reviews;
  private final Clock clock;
  private final Worker worker = new Worker("reviewer", Duration.ofMillis(250), this::reviewDue);

  Reviewer(Database database, Reviews reviews, Clock clock) {
    this.database = database;
    this.reviews = reviews;
    this.clock = clock;
  }

  void start(@Observes StartupEvent event) {
    worker.start();
  }

  void stop(@Observes ShutdownEvent event) {
    worker.close();
  }

  private boolean reviewDue() {
    for (Asset due : database.read(db -> new AssetTable(db).dueForReview(clock.instant()))) {
      if (worker.isStopping()) {
        break;
      }
      try {
        reviews.review(due);
      } catch (RuntimeException e) {
        LOG.error("The review of {} failed, and is tried again in a minute", due.id(), e);
        database.change(
            db -> new AssetTable(db).reviewAt(due, clock.instant().plus(PAUSE_AFTER_FAILURE)));
      }
    }
    return false;
  }
}
