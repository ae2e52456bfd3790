package io.m2ad.control.review;

import io.m2ad.control.assets.Asset;
import io.m2ad.control.assets.AssetTable;
import io.m2ad.control.store.Database;
import io.m2ad.control.store.Membership;
import io.m2ad.control.store.Workers;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reviews each asset whose time has come. One that fails does not hold up the others. */
@Singleton
@Startup
final class Reviewer {
  private static final Logger LOG = LoggerFactory.getLogger(Reviewer.class);
  private static final Duration PAUSE_AFTER_FAILURE = Duration.ofMinutes(1);

  private final Database database;
  private final Reviews reviews;
  private final Clock clock;
  private final BooleanSupplier stopping;

  Reviewer(
      Database database, Reviews reviews, Clock clock, Membership membership, Workers workers) {
    this.database = database;
    this.reviews = reviews;
    this.clock = clock;
    this.stopping = () -> workers.isStopping() || !membership.isLeader();
    workers.add("reviewer", Duration.ofMillis(250), () -> membership.isLeader() && reviewDue());
  }

  private boolean reviewDue() {
    for (Asset due : database.read(db -> new AssetTable(db).dueForReview(clock.instant()))) {
      if (stopping.getAsBoolean()) {
        break;
      }
      try {
        reviews.review(due);
      } catch (RuntimeException e) {
        if (Database.isAway(e)) {
          throw e;
        }
        if (database.read(db -> new AssetTable(db).find(due.key())).isEmpty()) {
          continue;
        }
        LOG.error("The review of {} failed, and is tried again in a minute", due.id(), e);
        database.change(
            db -> new AssetTable(db).reviewAt(due, clock.instant().plus(PAUSE_AFTER_FAILURE)));
      }
    }
    return false;
  }
}
