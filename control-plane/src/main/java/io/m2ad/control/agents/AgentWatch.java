package io.m2ad.control.agents;

import io.m2ad.control.mqtt.BrokerLink;
import io.m2ad.control.store.Database;
import io.m2ad.control.store.Workers;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;

/**
 * Marks the agents that have not reported in time. The review of their assets then raises the
 * alerts.
 */
@Singleton
@Startup
final class AgentWatch {
  /** What agents get to reconnect, after the control plane or the broker was away. */
  private static final Duration RETURN = Duration.ofMinutes(2);

  private final Database database;
  private final BrokerLink broker;
  private final Clock clock;

  AgentWatch(Database database, BrokerLink broker, Clock clock, Workers workers) {
    this.database = database;
    this.broker = broker;
    this.clock = clock;
    workers.add("agent-watch", Duration.ofSeconds(1), this::watch);
  }

  private boolean watch() {
    Instant now = clock.instant();
    Instant listening = broker.listeningSince(now);
    for (AgentTable.Agent agent : database.read(db -> new AgentTable(db).overdue(now))) {
      if (listening != null
          && !now.isBefore(
              listening.plus(Collections.min(List.of(RETURN, agent.report().silentAfter()))))) {
        database.change(db -> new AgentTable(db).markSilent(agent, now));
      }
    }
    return false;
  }
}
