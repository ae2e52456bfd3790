package io.m2ad.edge.republish;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.InvalidProtocolBufferException;
import io.m2ad.protocol.Condition;
import io.m2ad.protocol.link.Delivery;
import io.m2ad.protocol.link.MqttLink;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A Sparkplug B edge node with a device for each asset. The devices die while the agent has no link
 * to m2ad, so that a host application marks their values as stale.
 */
final class SparkplugNode implements Dialect {
  private static final String REBIRTH = "Node Control/Rebirth";
  private static final String LINKED = "Connected to m2ad";
  private static final int NUMBERS = 256;

  /** Sparkplug's codes for Int32, Int64, Boolean and String. */
  private static final Map<Class<?>, Integer> TYPES =
      Map.of(Integer.class, 3, Long.class, 4, Boolean.class, 11, String.class, 12);

  private final RepublishSettings settings;
  private final Clock clock;
  private final Map<String, Condition> shown = new TreeMap<>();
  private final AtomicBoolean birthDue = new AtomicBoolean(true);

  /** Ties a death to its birth. It rises with each attempt to connect. */
  private final AtomicInteger session = new AtomicInteger(-1);

  private int sequence;
  private boolean linked;

  SparkplugNode(RepublishSettings settings, Clock clock) {
    this.settings = settings;
    this.clock = clock;
  }

  @Override
  public List<String> filters() {
    return List.of(topic("NCMD"));
  }

  @Override
  public void hear(Delivery delivery) {
    try {
      if (Payload.parseFrom(delivery.payload()).getMetricsList().stream()
          .anyMatch(metric -> metric.getName().equals(REBIRTH) && metric.getBooleanValue())) {
        forget();
      }
    } catch (InvalidProtocolBufferException e) {
      LoggerFactory.getLogger(SparkplugNode.class)
          .warn("A message on {} is not Sparkplug B", delivery.topic());
    }
  }

  @Override
  public Will will() {
    session.updateAndGet(last -> (last + 1) % NUMBERS);
    return farewell();
  }

  @Override
  public Will farewell() {
    return new Will(
        topic("NDEATH"),
        Payload.newBuilder()
            .setTimestamp(clock.millis())
            .addMetrics(sessionMetric())
            .build()
            .toByteArray(),
        false);
  }

  @Override
  public void forget() {
    birthDue.set(true);
  }

  @Override
  public void publish(ConditionBoard board, MqttLink link) {
    if (birthDue.getAndSet(false)) {
      sequence = 0;
      shown.clear();
      send(
          link,
          topic("NBIRTH"),
          List.of(
              sessionMetric(),
              metric(REBIRTH, Boolean.class, false),
              metric(LINKED, Boolean.class, board.isLive())));
    } else if (linked != board.isLive()) {
      send(link, topic("NDATA"), List.of(metric(LINKED, Boolean.class, board.isLive())));
    }
    linked = board.isLive();
    Map<String, Condition> present = linked ? board.conditions() : Map.of();
    for (String asset : List.copyOf(shown.keySet())) {
      if (!present.containsKey(asset)) {
        shown.remove(asset);
        send(link, topic("DDEATH") + "/" + asset, List.of());
      }
    }
    present.forEach(
        (asset, condition) -> {
          Condition before = shown.put(asset, condition);
          List<Payload.Metric> changed =
              Stream.of(Value.values())
                  .filter(
                      value ->
                          before == null || !Objects.equals(value.of(before), value.of(condition)))
                  .map(value -> metric(value.spelling(), value.type, value.of(condition)))
                  .toList();
          if (!changed.isEmpty()) {
            send(link, topic(before == null ? "DBIRTH" : "DDATA") + "/" + asset, changed);
          }
        });
  }

  private void send(MqttLink link, String topic, List<Payload.Metric> metrics) {
    link.publishOnce(
        topic,
        Payload.newBuilder()
            .setTimestamp(clock.millis())
            .setSeq(sequence)
            .addAllMetrics(metrics)
            .build()
            .toByteArray());
    sequence = (sequence + 1) % NUMBERS;
  }

  private Payload.Metric sessionMetric() {
    return metric("bdSeq", Long.class, (long) session.get());
  }

  private Payload.Metric metric(String name, Class<?> type, @Nullable Object value) {
    Payload.Metric.Builder metric =
        Payload.Metric.newBuilder()
            .setName(name)
            .setTimestamp(clock.millis())
            .setDatatype(requireNonNull(TYPES.get(type)));
    if (value instanceof Boolean flag) {
      metric.setBooleanValue(flag);
    } else if (value instanceof Integer number) {
      metric.setIntValue(number);
    } else if (value instanceof Long number) {
      metric.setLongValue(number);
    } else if (value instanceof String text) {
      metric.setStringValue(text);
    } else {
      metric.setIsNull(true);
    }
    return metric.build();
  }

  private String topic(String kind) {
    return "spBv1.0/%s/%s/%s".formatted(settings.group(), kind, settings.node());
  }
}
