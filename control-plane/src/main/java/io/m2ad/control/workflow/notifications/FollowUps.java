package io.m2ad.control.workflow.notifications;

import io.m2ad.control.alert.Snoozes;
import io.m2ad.control.platform.cluster.Membership;
import io.m2ad.control.platform.work.Duty;
import io.m2ad.control.platform.work.Workers;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;

/** The worker that ends snoozes and escalates, when the time has come. */
@Singleton
@Startup
final class FollowUps {
  private final Snoozes snoozes;
  private final Escalations escalations;
  private final Membership membership;
  private final Clock clock;

  FollowUps(
      Snoozes snoozes,
      Escalations escalations,
      Membership membership,
      Clock clock,
      Workers workers) {
    this.snoozes = snoozes;
    this.escalations = escalations;
    this.membership = membership;
    this.clock = clock;
    workers.add(new Duty(Snoozes.WORKER, "no snooze ends and no alert is escalated"), this::round);
  }

  private Duration round() {
    if (!membership.isLeader()) {
      return Workers.UNTIL_WOKEN;
    }
    Instant now = clock.instant();
    snoozes.wakeDue(now);
    escalations.escalateDue(now);
    // It does not wake for each escalation, so those of one outage go as one message.
    return Stream.of(
            escalations.shortestPatience(),
            snoozes.nextEnd().map(end -> Duration.between(now, end)))
        .flatMap(Optional::stream)
        .reduce(Workers.UNTIL_WOKEN, BinaryOperator.minBy(Comparator.naturalOrder()));
  }
}
