package io.m2ad.control.workflow.conditions;

import io.m2ad.control.asset.Assets;
import io.m2ad.control.platform.broker.BrokerLink;
import io.m2ad.control.platform.events.EventLog;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Isolation;
import io.m2ad.control.platform.work.Duty;
import io.m2ad.control.platform.work.Workers;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.Condition;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.link.MqttLink;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Keeps each asset's retained condition true. It follows the event log, so the leader also sees
 * what other control planes store, and it works in a bounded share of the time.
 */
@Singleton
@Startup
final class ConditionPublisher {
  private static final String WORKER = "conditions";
  private static final int AT_A_TIME = 50;
  private static final int EVENTS_AT_A_TIME = 5000;
  private static final Duration LOOK_EVERY = Duration.ofSeconds(1);

  /** The job's scores and its status travel apart, and a stopped job makes no event at all. */
  private static final Duration ALL_EVERY = Duration.ofMinutes(10);

  /** It rests so many times as long as it has worked. */
  private static final int REST_PER_WORK = 4;

  private static final byte[] GONE = new byte[0];

  private final Database db;
  private final Assets assets;
  private final EventLog eventLog;
  private final AssetConditions conditions;
  private final BrokerLink broker;
  private final Clock clock;

  /** Those with an alert's event come first. */
  private final Set<AssetId> urgent = new LinkedHashSet<>();

  private final Set<AssetId> due = new LinkedHashSet<>();

  /** What the broker holds, as far as this connection has sent it. */
  private final Map<AssetId, Optional<Condition>> sent = new HashMap<>();

  private long seen;
  private int connections = -1;
  private Instant allAt = Instant.MIN;

  ConditionPublisher(
      Database db,
      Assets assets,
      EventLog eventLog,
      AssetConditions conditions,
      BrokerLink broker,
      Clock clock,
      Workers workers) {
    this.db = db;
    this.assets = assets;
    this.eventLog = eventLog;
    this.conditions = conditions;
    this.broker = broker;
    this.clock = clock;
    workers.add(
        new Duty(WORKER, "the assets' conditions at the broker are out of date"), this::round);
  }

  private Duration round() {
    MqttLink link = broker.link();
    if (!link.isConnected()) {
      connections = -1;
      return LOOK_EVERY;
    }
    long began = System.nanoTime();
    findDue(link);
    for (int left = AT_A_TIME; left > 0 && !due.isEmpty(); left--) {
      AssetId id = (urgent.isEmpty() ? due : urgent).iterator().next();
      Isolation.attempt("The condition of " + id, () -> publish(id, link));
      urgent.remove(id);
      due.remove(id);
    }
    Duration rest = Duration.ofNanos(REST_PER_WORK * (System.nanoTime() - began));
    return due.isEmpty() ? Collections.max(List.of(rest, LOOK_EVERY)) : rest;
  }

  private void findDue(MqttLink link) {
    long newest = eventLog.newest();
    if (connections != link.connections()) {
      // The broker may have come back without its retained messages.
      sent.clear();
    }
    if (connections != link.connections()
        || !eventLog.reachesBackTo(seen)
        || clock.instant().isAfter(allAt)) {
      due.addAll(assets.ids());
      due.addAll(assets.deleted());
      if (connections != link.connections() || !eventLog.reachesBackTo(seen)) {
        seen = newest;
      }
      connections = link.connections();
      allAt = clock.instant().plus(ALL_EVERY);
    }
    for (EventLog.Entry entry : eventLog.between(seen, newest, List.of(), EVENTS_AT_A_TIME)) {
      entry
          .asset()
          .ifPresent(
              id -> {
                due.add(id);
                if (entry.type().equals("alert")) {
                  urgent.add(id);
                }
              });
      seen = entry.id();
    }
  }

  private void publish(AssetId id, MqttLink link) {
    Optional<Condition> now =
        db.read(
            () -> assets.find(id).filter(asset -> asset.retiredAt() == null).map(conditions::of));
    if (!now.equals(sent.put(id, now))) {
      link.offer(Channel.CONDITION.topic(id), now.map(Json::encode).orElse(GONE), true);
    }
  }
}
