package io.m2ad.edge.input.sparkplug;

import io.m2ad.core.BadInputException;
import io.m2ad.edge.input.Mailbox;
import io.m2ad.edge.input.Reading;
import io.m2ad.edge.input.Target;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one edge node's session: its aliases, its sequence, and which of its devices
 * live.
 */
final class EdgeNode {
  private static final long FIRST_PAUSE_MILLIS = 5000;
  private static final long LONGEST_PAUSE_MILLIS = 300_000;
  private static final int SEQUENCE = 256;
  private static final long UNKNOWN = -1;

  private record Born(String name, int datatype) {}

  private final SparkplugSettings.Sender id;
  private final SparkplugSettings settings;
  private final Mailbox mailbox;
  private final Map<SparkplugSettings.Metric, Target> targets = new HashMap<>();
  private final Set<String> devices;

  /** By device, and then by alias and by name. */
  private final Map<String, Map<Object, Born>> births = new HashMap<>();

  private long session = UNKNOWN;
  private long expected = UNKNOWN;

  /** These two are read by the agent's thread, which must not wait for the link's. */
  private volatile @Nullable String trouble;

  private volatile boolean confused = true;

  /** The agent's thread alone uses these two. */
  private long askAgainAt = Long.MIN_VALUE;

  private long pause = FIRST_PAUSE_MILLIS;

  EdgeNode(SparkplugSettings.Sender id, SparkplugSettings settings, Mailbox mailbox) {
    this.id = id;
    this.settings = settings;
    this.mailbox = mailbox;
    this.devices =
        settings.senders().stream()
            .filter(sender -> sender.itsNode().equals(id))
            .map(SparkplugSettings.Sender::device)
            .collect(Collectors.toSet());
    settings
        .metrics()
        .forEach(
            (metric, target) -> {
              if (metric.sender().itsNode().equals(id)) {
                targets.put(metric, target);
              }
            });
    this.trouble = id + " has not announced itself";
  }

  @Nullable String trouble() {
    return trouble;
  }

  /** Ever more rarely while the node does not answer. */
  boolean isRebirthDue(long steadyMillis) {
    if (steadyMillis < askAgainAt) {
      return false;
    }
    if (!confused) {
      pause = FIRST_PAUSE_MILLIS;
      return false;
    }
    askAgainAt = steadyMillis + pause;
    pause = Math.min(LONGEST_PAUSE_MILLIS, 2 * pause);
    return true;
  }

  /** The node has died, or what it said meanwhile was missed. */
  synchronized void forget() {
    births.clear();
    session = UNKNOWN;
    expected = UNKNOWN;
    confused = true;
    trouble = id + " has not announced itself";
    mailbox.end(targets.values());
  }

  synchronized void hear(String type, String device, Payload payload) {
    if (type.equals("NDEATH")) {
      // The will of an earlier session may come after the birth of the next.
      long of = Metrics.sessionOf(payload).orElse(session);
      if (of == session || session == UNKNOWN) {
        forget();
        confused = false;
        trouble = id + " is offline";
      }
      return;
    }
    if (type.equals("NBIRTH")) {
      forget();
      confused = false;
      session = Metrics.sessionOf(payload).orElse(UNKNOWN);
    } else if (payload.hasSeq() && expected != UNKNOWN && payload.getSeq() != expected) {
      mailbox.fault("%s: message %d came in place of %d".formatted(id, payload.getSeq(), expected));
      confused = true;
    }
    expected = payload.hasSeq() ? (payload.getSeq() + 1) % SEQUENCE : expected;
    if (type.equals("DDEATH")) {
      births.remove(device);
      mailbox.end(targetsOf(device));
    } else if (devices.contains(device) && type.endsWith("BIRTH")) {
      birth(device, payload);
    } else if (devices.contains(device) && type.endsWith("DATA")) {
      confused |= !births.containsKey(device);
      payload.getMetricsList().forEach(metric -> read(device, "", metric, payload, false));
    }
    if (!type.endsWith("DATA")) {
      trouble =
          devices.stream()
              .filter(each -> !births.containsKey(each))
              .findFirst()
              .map(each -> sender(each) + " is offline")
              .orElseGet(this::absentMetric);
    }
  }

  private void birth(String device, Payload payload) {
    births.put(device, new HashMap<>());
    mailbox.end(targetsOf(device));
    payload.getMetricsList().forEach(metric -> read(device, "", metric, payload, true));
  }

  private void read(
      String device, String template, Payload.Metric metric, Payload payload, boolean isBirth) {
    Map<Object, Born> known = births.getOrDefault(device, new HashMap<>());
    boolean named = !metric.getName().isEmpty();
    Born born =
        named
            ? known.get(template + metric.getName())
            : metric.hasAlias() ? known.get(metric.getAlias()) : null;
    if (named && born == null) {
      born = new Born(template + metric.getName(), metric.getDatatype());
    }
    if (born == null) {
      confused = true;
      mailbox.fault(
          "%s: no birth has named the alias %d".formatted(sender(device), metric.getAlias()));
      return;
    }
    if (isBirth) {
      known.put(born.name, born);
      if (metric.hasAlias()) {
        known.put(metric.getAlias(), born);
      }
    }
    if (metric.hasTemplateValue()) {
      for (Payload.Metric member :
          metric.getTemplateValue().getIsDefinition()
              ? List.<Payload.Metric>of()
              : metric.getTemplateValue().getMetricsList()) {
        read(device, born.name + "/", Metrics.within(metric, member), payload, isBirth);
      }
      return;
    }
    Target target = targetOf(new SparkplugSettings.Metric(sender(device), born.name));
    if (target != null) {
      // A birth's times are those of the last changes, and its values hold now.
      boolean now = !metric.getIsHistorical() && (isBirth || settings.agentTime());
      long time =
          now
              ? Reading.NOW
              : metric.hasTimestamp()
                  ? metric.getTimestamp()
                  : payload.hasTimestamp() ? payload.getTimestamp() : Reading.NOW;
      mailbox.add(
          Reading.of(
              target,
              metric.getIsHistorical() ? Reading.Kind.SAMPLE : Reading.Kind.CHANGE,
              time,
              Metrics.valueOf(metric, born.datatype)));
    }
  }

  private @Nullable Target targetOf(SparkplugSettings.Metric metric) {
    if (settings.asset() != null
        && !targets.containsKey(metric)
        && !Metrics.isOfTheProtocol(metric.name())) {
      try {
        if (targets.size() >= Target.MOST_FOUND) {
          throw new BadInputException(
              "there are over %d metrics; list those that are wanted".formatted(Target.MOST_FOUND));
        }
        targets.put(metric, Target.plain(settings.asset(), metric.name()));
      } catch (BadInputException e) {
        mailbox.fault(metric.sender() + ": " + e.getMessage());
      }
    }
    return targets.get(metric);
  }

  private @Nullable String absentMetric() {
    return settings.metrics().keySet().stream()
        .filter(
            metric ->
                metric.sender().itsNode().equals(id)
                    && !births
                        .getOrDefault(metric.sender().device(), Map.of())
                        .containsKey(metric.name()))
        .findFirst()
        .map(metric -> metric.sender() + " has no metric " + BadInputException.quote(metric.name()))
        .orElse(null);
  }

  private List<Target> targetsOf(String device) {
    return targets.entrySet().stream()
        .filter(entry -> entry.getKey().sender().device().equals(device))
        .map(Map.Entry::getValue)
        .toList();
  }

  private SparkplugSettings.Sender sender(String device) {
    return new SparkplugSettings.Sender(id.group(), id.node(), device);
  }
}
