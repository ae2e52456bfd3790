package io.m2ad.control.agent;

import io.m2ad.control.platform.broker.BrokerLink;
import io.m2ad.control.platform.chore.Chore;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Failures;
import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.jdbi.v3.core.JdbiException;

/**
 * Marks the agents that have not reported in time. The review of their assets then raises the
 * alerts.
 */
@Singleton
final class AgentWatch {
  /** What agents get to reconnect, after the control plane or the broker was away. */
  private static final Duration RETURN = Duration.ofMinutes(2);

  private final Database database;
  private final Agents agents;
  private final BrokerLink broker;
  private final Clock clock;

  AgentWatch(Database database, Agents agents, BrokerLink broker, Clock clock) {
    this.database = database;
    this.agents = agents;
    this.broker = broker;
    this.clock = clock;
  }

  @Chore
  @Scheduled(
      identity = "agent-watch",
      every = "1s",
      concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
  void watch() {
    try {
      markOverdue();
    } catch (JdbiException e) {
      // Health and the workers' log tell of a database that is away.
      if (!Failures.isAway(e)) {
        throw e;
      }
    }
  }

  private void markOverdue() {
    Instant now = clock.instant();
    Instant listening = broker.main().listeningSince(now);
    if (listening == null) {
      return;
    }
    for (Agents.Agent agent : agents.overdue(now)) {
      if (!now.isBefore(
          listening.plus(Collections.min(List.of(RETURN, agent.report().silentAfter()))))) {
        database.change(() -> agents.markSilent(agent));
      }
    }
  }
}
