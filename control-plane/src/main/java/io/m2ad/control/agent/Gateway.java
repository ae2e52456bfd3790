package io.m2ad.control.agent;

import io.m2ad.core.BadInputException;
import io.m2ad.protocol.AgentReport;
import io.m2ad.protocol.GatewayState;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A process that has lately reported under an agent's name. A restart makes a new one, and the old
 * one is not heard again. If it is, two gateways have that name.
 *
 * @param host empty if it is not known
 * @param reportedAt by its own clock
 * @param returned whether it has been heard again after another
 */
record Gateway(
    String process,
    String host,
    Instant startedAt,
    Instant reportedAt,
    Instant heardAt,
    boolean returned) {
  private static final Duration REMEMBERED = Duration.ofMinutes(5);
  private static final int MOST = 8;

  /** Both lists end with the one that was heard last. */
  static List<Gateway> after(List<Gateway> before, AgentReport report, Instant now) {
    GatewayState state = report.gateway();
    String process = state == null ? report.startedAt().toString() : state.process();
    Duration span =
        report.silentAfter().toSeconds() > 0
            ? Collections.min(List.of(REMEMBERED, report.silentAfter()))
            : REMEMBERED;
    List<Gateway> recent =
        before.stream().filter(each -> each.heardAt.plus(span).isAfter(now)).toList();
    Gateway own =
        recent.stream().filter(each -> each.process.equals(process)).findFirst().orElse(null);
    if (own != null && !report.time().isAfter(own.reportedAt)) {
      // A broker may deliver a report twice.
      return recent;
    }
    List<Gateway> others = recent.stream().filter(each -> !each.equals(own)).toList();
    boolean returned =
        own != null
            && !others.isEmpty()
            && (own.returned || !own.equals(recent.get(recent.size() - 1)));
    return Stream.concat(
            others.stream().skip(Math.max(0, others.size() - MOST + 1)),
            Stream.of(
                new Gateway(
                    process,
                    state == null ? "" : state.host(),
                    report.startedAt(),
                    report.time(),
                    now,
                    returned)))
        .toList();
  }

  /** Empty unless several share the name. */
  static Optional<String> clashAmong(List<Gateway> gateways) {
    if (gateways.size() < 2 || gateways.stream().noneMatch(Gateway::returned)) {
      return Optional.empty();
    }
    return Optional.of(
        "more than one gateway reports under this name, and they push each other off the broker: %s; stop one, or enrol it under a name of its own"
            .formatted(
                gateways.stream()
                    .sorted(
                        Comparator.comparing(Gateway::startedAt).thenComparing(Gateway::process))
                    .map(
                        each ->
                            "one %sthat started at %s"
                                .formatted(
                                    each.host.isEmpty()
                                        ? ""
                                        : "on " + BadInputException.quote(each.host) + " ",
                                    each.startedAt))
                    .collect(Collectors.joining(", and "))));
  }
}
