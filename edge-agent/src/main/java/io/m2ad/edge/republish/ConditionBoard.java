package io.m2ad.edge.republish;

import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Condition;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.MalformedMessageException;
import io.m2ad.protocol.Topic;
import io.m2ad.protocol.link.Delivery;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The site's conditions, as m2ad's broker last gave them. Times are by the steady clock. */
public final class ConditionBoard {
  private static final Logger LOG = LoggerFactory.getLogger(ConditionBoard.class);

  /** What the retained messages get to arrive in. */
  private static final long SETTLE_MILLIS = 5000;

  private final Map<String, Condition> conditions = new TreeMap<>();
  private final Map<String, Long> heardAt = new HashMap<>();
  private int connection;
  private long lookedAt = Long.MIN_VALUE;
  private long subscribedAfter = Long.MIN_VALUE;
  private long settledAt = Long.MAX_VALUE;
  private boolean settled;
  private boolean live;

  public void hear(Delivery delivery, long now) {
    String asset = Topic.parse(delivery.topic()).map(topic -> topic.asset().asset()).orElse("");
    if (delivery.refusal() != null || AssetId.fault("asset", asset).isPresent()) {
      return;
    }
    try {
      if (delivery.payload().length == 0) {
        conditions.remove(asset);
        heardAt.remove(asset);
      } else {
        conditions.put(asset, Json.decode(delivery.payload(), Condition.class));
        heardAt.put(asset, now);
        settledAt = delivery.retained() && !settled && live ? now + SETTLE_MILLIS : settledAt;
      }
    } catch (MalformedMessageException e) {
      LOG.warn("A message on {} is passed over: {}", delivery.topic(), e.reason());
    }
  }

  /**
   * An asset that left while the agent was away is known only by not being given again.
   *
   * @param subscription changes each time that the broker gives its retained messages
   * @param answering whether the control plane is known to be at work
   */
  public void look(int subscription, boolean answering, long now) {
    if (connection != subscription) {
      connection = subscription;
      subscribedAfter = lookedAt;
      settled = false;
      live = false;
    }
    if (answering && !live) {
      settledAt = now + SETTLE_MILLIS;
    }
    live = answering;
    if (live && !settled && now >= settledAt) {
      heardAt.values().removeIf(time -> time < subscribedAfter);
      conditions.keySet().retainAll(heardAt.keySet());
      settled = true;
    }
    lookedAt = now;
  }

  Map<String, Condition> conditions() {
    return conditions;
  }

  /** Whether the conditions are m2ad's present ones. */
  boolean isLive() {
    return live;
  }

  /** Whether an asset that it lacks is known to have left. */
  boolean isWhole() {
    return settled;
  }
}
