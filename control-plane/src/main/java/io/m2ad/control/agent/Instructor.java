package io.m2ad.control.agent;

import io.m2ad.control.platform.broker.BrokerLink;
import io.m2ad.control.platform.store.Database;
import io.m2ad.core.access.Secrets;
import io.m2ad.core.io.Sha256;
import io.m2ad.protocol.AgentInstructions;
import io.m2ad.protocol.GatewayState;
import io.m2ad.protocol.Json;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Answers each agent's report with what the server wants of it, and tells it of a change at once.
 */
@Singleton
final class Instructor {
  /** Reports that have waited at the broker come all at once, and one answer does for them. */
  private static final Duration SAME_ANSWER = Duration.ofSeconds(1);

  /** Any start may follow a restore. */
  private final String run = HexFormat.of().formatHex(Secrets.bytes(8));

  private final Map<Long, Sent> lastSent = new ConcurrentHashMap<>();
  private final Database db;
  private final Agents agents;
  private final AgentLogins logins;
  private final AgentConfigurations configurations;
  private final BrokerLink broker;

  private record Sent(String digest, long nanos) {}

  Instructor(
      Database db,
      Agents agents,
      AgentLogins logins,
      AgentConfigurations configurations,
      BrokerLink broker) {
    this.db = db;
    this.agents = agents;
    this.logins = logins;
    this.configurations = configurations;
    this.broker = broker;
  }

  void answer(@Observes AgentEvent.Reported event) {
    GatewayState gateway = event.gateway();
    Agents.Agent agent = agents.get(event.site(), event.source());
    configurations.note(agent, gateway);
    if (gateway.offer() != null) {
      logins.take(agent, gateway.offer());
    }
    // Until the agent has queued what this run may lack, the stored mark must stay where it is.
    if (gateway.delivered() != null && gateway.delivered().run().equals(run)) {
      db.execute(
          "UPDATE agents SET delivery_mark = ? WHERE id = ?",
          gateway.delivered().mark(),
          agent.key());
    }
    Agents.Agent after = agents.get(event.site(), event.source());
    send(after, gateway, new AgentInstructions.Stored(run, after.deliveryMark()));
  }

  void configured(@Observes AgentEvent.Configured event) {
    instruct(agents.get(event.site(), event.source()));
  }

  void instruct(Agents.Agent agent) {
    GatewayState gateway = agent.report().gateway();
    if (gateway != null && gateway.managed()) {
      send(agent, gateway, null);
    }
  }

  private void send(
      Agents.Agent agent, GatewayState gateway, AgentInstructions.@Nullable Stored stored) {
    byte[] message =
        Json.encode(
            new AgentInstructions(
                stored,
                gateway.managed() ? configurations.next(agent, gateway) : null,
                gateway.managed() ? logins.next(agent) : null,
                configurations.lacksTexts(agent, gateway)));
    db.afterCommit(
        () -> {
          Sent now = new Sent(gateway.process() + Sha256.hex(message), System.nanoTime());
          Sent last = lastSent.get(agent.key());
          if (last == null
              || !last.digest.equals(now.digest)
              || now.nanos - last.nanos > SAME_ANSWER.toNanos()) {
            lastSent.put(agent.key(), now);
            broker
                .anyLink()
                .offer(
                    AgentInstructions.topic(agent.site(), agent.report().source()), message, false);
          }
        });
  }
}
