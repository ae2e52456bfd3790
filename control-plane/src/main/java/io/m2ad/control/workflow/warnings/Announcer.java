package io.m2ad.control.workflow.warnings;

import io.m2ad.control.platform.chore.Chore;
import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Failures;
import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jdbi.v3.core.JdbiException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Announces each warning once, and an expiry again in its last three days. */
@Singleton
final class Announcer {
  private static final Logger LOG = LoggerFactory.getLogger(Announcer.class);
  private static final Duration LAST_CALL = Duration.ofDays(3);

  /** One that comes back within this time is not news. */
  private static final Duration REMEMBERED = Duration.ofHours(1);

  private final Database db;
  private final Changes changes;
  private final FleetWarnings warnings;
  private final Clock clock;

  /** Those of the round before. An agent may be seconds from taking its login. */
  private Set<String> seen = Set.of();

  Announcer(Database db, Changes changes, FleetWarnings warnings, Clock clock) {
    this.db = db;
    this.changes = changes;
    this.warnings = warnings;
    this.clock = clock;
  }

  @Chore
  @Scheduled(
      identity = "warnings",
      every = "60s",
      delayed = "30s",
      concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
  void look() {
    try {
      announce(clock.instant());
    } catch (JdbiException e) {
      // Health and the workers' log tell of a database that is away.
      if (!Failures.isAway(e)) {
        throw e;
      }
    }
  }

  synchronized void announce(Instant now) {
    Map<String, Warning> standing = new LinkedHashMap<>();
    warnings.all(now).forEach(warning -> standing.put(nameOf(warning, now), warning));
    Set<String> before = seen;
    seen = standing.keySet();
    db.change(
        () -> {
          // Each control plane does this, and the first one tells.
          db.takeTurn();
          standing.forEach(
              (name, warning) -> {
                if (db.execute(
                            "UPDATE announced_warnings SET seen_at = ? WHERE name = ?",
                            now.toEpochMilli(),
                            name)
                        == 0
                    && before.contains(name)) {
                  db.execute(
                      "INSERT INTO announced_warnings (name, seen_at) VALUES (?, ?)",
                      name,
                      now.toEpochMilli());
                  changes.record(warning);
                  db.afterCommit(() -> LOG.warn("{}: {}", warning.subject(), warning.text()));
                }
              });
          db.execute(
              "DELETE FROM announced_warnings WHERE seen_at < ?",
              now.minus(REMEMBERED).toEpochMilli());
        });
  }

  private static String nameOf(Warning warning, Instant now) {
    Instant end = warning.expiresAt();
    return "%s %s %s %s %s"
        .formatted(
            warning.kind(),
            warning.site(),
            warning.subject(),
            end,
            end != null && end.isBefore(now.plus(LAST_CALL)));
  }
}
