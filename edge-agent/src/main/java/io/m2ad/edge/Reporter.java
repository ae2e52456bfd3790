package io.m2ad.edge;

import io.m2ad.core.Release;
import io.m2ad.edge.input.Reconnecting;
import io.m2ad.edge.input.Target;
import io.m2ad.protocol.AgentReport;
import io.m2ad.protocol.GatewayState;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.LossReport;
import io.m2ad.protocol.link.MqttLink;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells the control plane how the agent is: regularly, on connecting, when its problems change, and
 * when a signal has its first value. Later values wait for the next report.
 */
final class Reporter {
  private static final long REPEAT_MILLIS = 2000;

  /** A restore can only be told from a restart for deliveries whose mark was stored. */
  private static final long MARK_EVERY_MILLIS = 10_000;

  private static final long LOOK_EVERY_MILLIS = 1000;

  private static final int REPORTS_PER_UNITS = 60;

  private final Supplier<EdgeConfig> configs;
  private final Steering steering;
  private final Collector collector;
  private final Outbox outbox;
  private final Instant startedAt;

  private CompletableFuture<Void> inFlight = CompletableFuture.completedFuture(null);
  private List<Object> reported = List.of();
  private List<Integer> reportedValues = List.of();
  private long reportedMark;
  private long lookAt = Long.MIN_VALUE;
  private long sentAt;
  private long lastBacklog;
  private int connections;
  private int reports;

  Reporter(
      Supplier<EdgeConfig> configs,
      Collector collector,
      Outbox outbox,
      Steering steering,
      Moment now) {
    this.configs = configs;
    this.steering = steering;
    this.collector = collector;
    this.outbox = outbox;
    this.startedAt = Instant.ofEpochSecond(now.wall() / 1000);
  }

  /** With the next report, which is due at once. */
  void sayUnitsAgain() {
    connections = 0;
  }

  void report(MqttLink link, Supplier<@Nullable String> republishTrouble, Moment now) {
    if (now.steady() < lookAt || !link.isConnected() || !inFlight.isDone()) {
      return;
    }
    lookAt = now.steady() + LOOK_EVERY_MILLIS;
    EdgeConfig config = configs.get();
    String topic = AgentReport.topic(config.site(), config.source());
    int largest = Math.min(AgentReport.LARGEST_BYTES, link.largestPayload(topic));
    GatewayState gateway = steering.state(link, largest / 2);
    long mark = gateway.delivered() == null ? 0 : gateway.delivered().mark();
    List<AgentReport.Input> inputs = collector.report();
    AgentReport.Backlog backlog = outbox.report();
    List<String> problems =
        Stream.of(
                Stream.ofNullable(collector.diskTrouble()),
                Stream.ofNullable(backlog.lost() > 0 ? "rows were lost for lack of room" : null),
                link.losses().map(LossReport::unsent).stream().map(Reporter::wordsOf),
                Stream.ofNullable(outbox.refusals.problem()),
                steering.problems(now),
                Stream.ofNullable(republishTrouble.get())
                    .filter(trouble -> !trouble.equals(Reconnecting.CONNECTING))
                    .map(trouble -> "republish: " + trouble),
                inputs.stream()
                    .filter(input -> input.trouble() != null)
                    .map(input -> input.name() + ": " + input.trouble()))
            .flatMap(each -> each)
            .toList();
    List<Integer> values = ReportedValues.counts(inputs);
    List<Object> state =
        Arrays.asList(
            problems,
            inputs.stream().map(AgentReport.Input::state).toList(),
            values.stream().map(count -> count > 0).toList(),
            gateway.shown(),
            gateway.offer(),
            gateway.texts() != null,
            gateway.delivered() == null ? null : gateway.delivered().run());
    long pause =
        Math.min(
            config.reportEvery().toMillis(),
            steering.isWaiting(now)
                ? REPEAT_MILLIS
                : mark != reportedMark || !values.equals(reportedValues)
                    ? MARK_EVERY_MILLIS
                    : Long.MAX_VALUE);
    if (connections != link.connections()) {
      connections = link.connections();
      reports = 0;
    } else if (now.steady() < sentAt + pause
        && state.equals(reported)
        && (lastBacklog == 0 || backlog.rows() > 0)) {
      return;
    }
    sentAt = now.steady();
    reportedMark = mark;
    reportedValues = values;
    reported = state;
    lastBacklog = backlog.rows();
    AgentReport report =
        new AgentReport(
            config.source(),
            Release.version(),
            Instant.ofEpochSecond(now.wall() / 1000),
            startedAt,
            config.silentAfter(),
            Stream.concat(config.assets().stream(), collector.targets().map(Target::asset))
                .distinct()
                .sorted()
                .toList(),
            problems,
            backlog,
            inputs,
            reports++ % REPORTS_PER_UNITS == 0 ? units() : null,
            gateway);
    inFlight = link.publish(topic, Json.encode(ReportedValues.fitted(report, largest)), false);
  }

  /** Without its size, which changes from row to row. */
  private static String wordsOf(LossReport.Unsent unsent) {
    return "a message on %s is too large for the broker, even with a single row or asset; raise the broker's packet limit, or divide the asset"
        .formatted(unsent.topic());
  }

  private Map<String, Map<String, String>> units() {
    Map<String, Map<String, String>> units = new TreeMap<>();
    collector
        .targets()
        .filter(target -> !target.unit().isEmpty())
        .forEach(
            target ->
                target
                    .summaries()
                    .forEach(
                        summary ->
                            units
                                .computeIfAbsent(target.asset(), any -> new TreeMap<>())
                                .put(summary.nameFor(target.signal()), target.rowUnit())));
    return units;
  }
}
