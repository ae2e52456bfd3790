package io.m2ad.control.workflow.supervision;

import io.m2ad.control.asset.Assets;
import io.m2ad.control.platform.broker.BrokerLink;
import io.m2ad.control.platform.chore.Chore;
import io.m2ad.control.platform.cluster.Membership;
import io.m2ad.control.platform.health.Outages;
import io.m2ad.protocol.Heartbeat;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.LossReport;
import io.m2ad.protocol.MalformedMessageException;
import io.m2ad.protocol.OutageReport;
import io.m2ad.protocol.link.Delivery;
import io.m2ad.protocol.link.MqttLink;
import io.quarkus.runtime.Startup;
import io.quarkus.scheduler.Scheduled;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.slf4j.LoggerFactory;

/**
 * Makes outages of what is wrong with the job and the broker, and of what {@code m2ad up} reports.
 * Each control plane listens, and the leader alone reports, so that people are told once.
 */
@Singleton
@Startup
final class PartWatch {
  private final SignsOfLife signs = new SignsOfLife();
  private final BrokerLosses losses = new BrokerLosses();
  private final Assets assets;
  private final BrokerLink broker;
  private final Membership membership;
  private final Outages outages;
  private final Clock clock;
  private final MqttLink link;
  private Set<String> begun = Set.of();
  private Instant lookedAt = Instant.EPOCH;

  PartWatch(Assets assets, BrokerLink broker, Membership membership, Outages outages, Clock clock) {
    this.assets = assets;
    this.broker = broker;
    this.membership = membership;
    this.outages = outages;
    this.clock = clock;
    this.link =
        broker.listen(
            "watch", List.of(Heartbeat.TOPIC, OutageReport.TOPIC, LossReport.TOPIC), this::hear);
  }

  private void hear(Delivery delivery) {
    try {
      if (delivery.topic().equals(Heartbeat.TOPIC)) {
        signs.hear(
            Json.decode(delivery.payload(), Heartbeat.class), delivery.retained(), clock.instant());
      } else if (delivery.topic().equals(LossReport.TOPIC)) {
        losses.hear(Json.decode(delivery.payload(), LossReport.class), clock.instant());
      } else {
        // An empty message clears the retained one.
        signs.hear(
            delivery.payload().length == 0
                ? new OutageReport(List.of())
                : Json.decode(delivery.payload(), OutageReport.class));
      }
    } catch (MalformedMessageException e) {
      LoggerFactory.getLogger(PartWatch.class)
          .warn("A message on {} is passed over: {}", delivery.topic(), e.reason());
    }
    delivery.acknowledgement().run();
  }

  @Chore
  @Scheduled(
      identity = "part-watch",
      every = "2s",
      concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
  synchronized void look() {
    if (clock.instant().isAfter(lookedAt.plus(Heartbeat.OVERDUE.dividedBy(2)))) {
      signs.listenAfresh(clock.instant());
    }
    lookedAt = clock.instant();
    boolean modelsWait =
        membership.isLeader() && !signs.expectsHeartbeats() && !assets.unconfirmed().isEmpty();
    Map<String, OutageReport.Entry> found =
        new TreeMap<>(signs.outages(link.isConnected(), modelsWait, clock.instant()));
    reportOwnLosses();
    losses.outages(clock.instant()).forEach(outage -> found.put(outage.part(), outage));
    if (!membership.isLeader()) {
      // What it began as the leader, it also ends, but only when that is over.
      found.keySet().retainAll(begun);
    }
    begun.stream().filter(part -> !found.containsKey(part)).forEach(outages::end);
    found.values().forEach(outage -> outages.begin(outage.part(), outage.cause(), outage.remedy()));
    begun = found.keySet();
  }

  /** By way of the broker, since another control plane may be the leader. */
  private void reportOwnLosses() {
    if (link.isConnected()) {
      broker
          .sessionLinks()
          .flatMap(session -> session.losses().stream())
          .forEach(report -> link.offer(LossReport.TOPIC, Json.encode(report), false));
    }
  }

  @PreDestroy
  void close() {
    link.close();
  }
}
