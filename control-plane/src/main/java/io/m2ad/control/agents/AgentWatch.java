package io.m2ad.control.agents;

import io.m2ad.control.mqtt.BrokerLink;
import io.m2ad.control.store.Database;
import io.m2ad.control.store.Worker;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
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
final class AgentWatch {
  /** What agents get to reconnect, after the control plane or the broker was away. */
  private static final Duration RETURN = Duration.ofMinutes(2);

  private final Database database;
  private final BrokerLink broker;
  private final Clock clock;
  private final Worker worker = new Worker("agent-watch", Duration.ofSeconds(1), this::watch);

  AgentWatch(Database database, BrokerLink broker, Clock clock) {
    this.database = database;
    this.broker = broker;
    this.clock = clock;
  }

  void start(@Observes StartupEvent event) {
    worker.start();
  }

  void stop(@Observes ShutdownEvent event) {
    worker.close();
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
