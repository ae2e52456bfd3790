package io.m2ad.control.workflow.retention;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.history.History;
import io.m2ad.control.history.Scores;
import io.m2ad.control.platform.access.AuditLog;
import io.m2ad.control.platform.chore.Chore;
import io.m2ad.control.platform.cluster.Membership;
import io.m2ad.control.platform.events.EventLog;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Isolation;
import io.m2ad.control.platform.work.Duty;
import io.m2ad.control.platform.work.Workers;
import io.m2ad.control.workflow.notifications.Notifications;
import io.m2ad.lifecycle.Rows;
import io.m2ad.protocol.AssetId;
import io.quarkus.runtime.Startup;
import io.quarkus.scheduler.Scheduled;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Deletes what is past its time: each hour, and when the setting has changed. */
@Singleton
@Startup
final class Sweeper {
  private static final String WORKER = "retention";
  private static final Duration DELIVERIES = Duration.ofDays(30);

  /** The life cycle needs so many of an asset's newest rows, whatever the setting. */
  private static final int ALWAYS_KEPT = 6 * Rows.WINDOW;

  private final Database db;
  private final Assets assets;
  private final History history;
  private final Scores scores;
  private final AuditLog auditLog;
  private final EventLog eventLog;
  private final Notifications notifications;
  private final Retentions retentions;
  private final Membership membership;
  private final Workers workers;
  private final Clock clock;

  private volatile boolean due;

  private @Nullable Retention applied;

  Sweeper(
      Database db,
      Assets assets,
      History history,
      Scores scores,
      AuditLog auditLog,
      EventLog eventLog,
      Notifications notifications,
      Retentions retentions,
      Membership membership,
      Workers workers,
      Clock clock) {
    this.db = db;
    this.assets = assets;
    this.history = history;
    this.scores = scores;
    this.auditLog = auditLog;
    this.eventLog = eventLog;
    this.notifications = notifications;
    this.retentions = retentions;
    this.membership = membership;
    this.workers = workers;
    this.clock = clock;
    workers.add(new Duty(WORKER, "old rows and scores are not deleted"), this::round);
  }

  @Chore
  @Scheduled(identity = "retention-timer", every = "1h")
  void hourly() {
    due = true;
    workers.wake(WORKER);
  }

  void follow(@Observes Retention changed) {
    db.wake(WORKER);
  }

  private Duration round() {
    Retention retention = retentions.get();
    if (membership.isLeader() && (due || !retention.equals(applied))) {
      sweep(retention);
      due = false;
      applied = retention;
    }
    return Workers.UNTIL_WOKEN;
  }

  private void sweep(Retention retention) {
    Instant now = clock.instant();
    eventLog.trim();
    notifications.forgetBefore(now.minus(DELIVERIES));
    Optional.ofNullable(retention.audit())
        .ifPresent(kept -> auditLog.removeBefore(now.minus(Duration.parse(kept))));
    if (retention.history() == null && retention.scores() == null) {
      return;
    }
    // A setting that is corrected meanwhile stops this round.
    BooleanSupplier wanted = () -> !workers.isStopping() && retention.equals(retentions.get());
    for (AssetId id : assets.ids()) {
      if (!wanted.getAsBoolean()) {
        return;
      }
      Isolation.attempt(
          "The retention of " + id,
          () -> assets.find(id).ifPresent(asset -> sweep(asset, retention, wanted)));
    }
  }

  private void sweep(Asset asset, Retention retention, BooleanSupplier wanted) {
    boolean more;
    do {
      workers.noteProgress(WORKER);
      boolean moreRows =
          retention.history() != null
              && history.forget(asset, Duration.parse(retention.history()), ALWAYS_KEPT);
      boolean moreScores =
          retention.scores() != null
              && scores.forget(asset, Duration.parse(retention.scores()), ALWAYS_KEPT);
      more = moreRows || moreScores;
    } while (more && wanted.getAsBoolean());
  }
}
