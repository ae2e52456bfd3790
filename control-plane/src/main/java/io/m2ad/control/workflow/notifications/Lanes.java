package io.m2ad.control.workflow.notifications;

import io.m2ad.control.platform.cluster.Membership;
import io.m2ad.control.platform.config.Settings;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.work.Workers;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends each receiver's messages, in order. While one of them fails, those behind it stay notices,
 * and so end up in a summary.
 */
@Singleton
final class Lanes {
  private static final Logger LOG = LoggerFactory.getLogger(Lanes.class);

  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(5);
  private static final Duration LONGEST_ASKED_PAUSE = Duration.ofHours(1);
  private static final Duration GIVE_UP_AFTER = Duration.ofDays(3);
  private static final int ATTEMPTS_OF_A_BAD_MESSAGE = 3;
  private static final int MOST_IN_A_SUMMARY = 10_000;

  /** While notices wait for more of their kind, or for the end of a pause. */
  private static final Duration GATHERING = Duration.ofMillis(250);

  private final Database db;
  private final Receivers receivers;
  private final Notices notices;
  private final Deliveries deliveries;
  private final Sender sender;
  private final AlertmanagerFeed alertmanagerFeed;
  private final Membership membership;
  private final Settings settings;
  private final Clock clock;
  private final HeldNotices heldNotices;
  private final Bulletins bulletins;

  Lanes(
      Database db,
      Receivers receivers,
      Notices notices,
      Deliveries deliveries,
      Sender sender,
      AlertmanagerFeed alertmanagerFeed,
      Membership membership,
      Settings settings,
      Clock clock,
      HeldNotices heldNotices,
      Bulletins bulletins) {
    this.bulletins = bulletins;
    this.heldNotices = heldNotices;
    this.db = db;
    this.receivers = receivers;
    this.notices = notices;
    this.deliveries = deliveries;
    this.sender = sender;
    this.alertmanagerFeed = alertmanagerFeed;
    this.membership = membership;
    this.settings = settings;
    this.clock = clock;
  }

  /** Does one step for a receiver, and gives how long its lane may then rest. */
  Duration serve(String name) {
    Receivers.Stored stored = membership.isLeader() ? receivers.find(name).orElse(null) : null;
    if (stored == null || stored.disabledAt() != null) {
      return Workers.UNTIL_WOKEN;
    }
    if (clock.instant().isBefore(stored.retryAt())) {
      return Duration.between(clock.instant(), stored.retryAt());
    }
    Instant now = clock.instant();
    Optional<Deliveries.Delivery> next = deliveries.next(stored.key(), now);
    if (next.isPresent()) {
      deliver(stored, next.get());
      return Workers.AT_ONCE;
    }
    if (stored.receiver().type() == Receiver.Type.ALERTMANAGER) {
      return alertmanagerFeed.bundle(stored.key(), now) ? Workers.AT_ONCE : remind(stored, now);
    }
    List<Bundling.Group> groups = notices.groups(stored.key());
    if (!groups.isEmpty()) {
      return bundle(stored, groups, now) ? Workers.AT_ONCE : GATHERING;
    }
    return deliveries
        .nextDue(stored.key())
        .map(due -> Duration.between(now, due))
        .orElse(Workers.UNTIL_WOKEN);
  }

  private void deliver(Receivers.Stored stored, Deliveries.Delivery delivery) {
    Attempt attempt = sender.send(stored.receiver(), delivery.message(), delivery.settled());
    Instant now = clock.instant();
    boolean tooOld = now.isAfter(delivery.createdAt().plus(GIVE_UP_AFTER));
    String state =
        switch (attempt.result()) {
          case DELIVERED -> "delivered";
          case ACCEPTED -> Deliveries.ACCEPTED;
          case REFUSED -> "failed";
          case GONE -> "waiting";
          case DEFERRED, FAILED -> tooOld ? "failed" : "waiting";
          case BAD_MESSAGE ->
              tooOld || delivery.attempts() + 1 >= ATTEMPTS_OF_A_BAD_MESSAGE ? "failed" : "waiting";
        };
    db.change(
        () -> {
          if (attempt.result() == Attempt.Result.DEFERRED) {
            deliveries.defer(
                delivery,
                attempt.settled(),
                now.plus(pauseAfter(delivery.attempts(), Duration.ZERO)));
          }
          deliveries.tried(delivery, state, attempt.error(), now);
          note(stored, attempt, now);
        });
    if (attempt.handedOver() && stored.receiver().type() == Receiver.Type.ALERTMANAGER) {
      alertmanagerFeed.delivered(stored.key(), delivery.message(), now);
    }
  }

  /** Turns the notices that are due into messages. */
  private boolean bundle(Receivers.Stored stored, List<Bundling.Group> groups, Instant now) {
    for (Bundling.Group group : groups) {
      Bundling.Decision decision =
          Bundling.of(
              group,
              deliveries.recent(stored.key(), group, now),
              settings.notifications().gather(),
              now);
      if (decision != Bundling.Decision.WAIT) {
        db.change(
            () -> {
              HeldNotices.Sorted sorted =
                  heldNotices.sort(
                      stored.key(),
                      notices.take(
                          notices.oldest(
                              stored.key(), group, Math.min(group.notices(), MOST_IN_A_SUMMARY))));
              sorted
                  .bulletins()
                  .forEach(bulletin -> bulletins.sendTo(stored, group.site(), bulletin));
              List<AppraisedAlert> taken = sorted.told();
              for (List<AppraisedAlert> part :
                  decision == Bundling.Decision.EACH || taken.isEmpty()
                      ? taken.stream().map(List::of).toList()
                      : List.of(taken)) {
                deliveries.add(stored.key(), Message.of(group.sort(), part, now), part.size(), now);
              }
            });
        return true;
      }
    }
    return false;
  }

  private Duration remind(Receivers.Stored stored, Instant now) {
    Optional<List<Message>> reminders = alertmanagerFeed.reminders(stored, now);
    if (reminders.isEmpty()) {
      return Duration.between(now, alertmanagerFeed.nextAt(stored.key(), now));
    }
    for (Message message : reminders.get()) {
      Attempt attempt = sender.send(stored.receiver(), message, List.of());
      note(stored, attempt, now);
      if (!attempt.handedOver()) {
        return Workers.AT_ONCE;
      }
    }
    alertmanagerFeed.reminded(stored.key(), now);
    return Workers.AT_ONCE;
  }

  private void note(Receivers.Stored stored, Attempt attempt, Instant now) {
    if (attempt.error() != null && !attempt.error().equals(stored.error())) {
      LOG.warn("The receiver {} is failing: {}", stored.name(), attempt.error());
    }
    boolean pauses =
        attempt.result() == Attempt.Result.FAILED || attempt.result() == Attempt.Result.BAD_MESSAGE;
    receivers.note(
        stored.key(),
        attempt,
        pauses ? now.plus(pauseAfter(stored.failures(), attempt.retryAfter())) : Instant.EPOCH,
        now);
  }

  /** It doubles from a second. */
  static Duration pauseAfter(int earlierFailures, Duration asked) {
    Duration own =
        Collections.min(
            List.of(LONGEST_PAUSE, Duration.ofSeconds(1L << Math.min(earlierFailures, 20))));
    return Collections.max(List.of(own, Collections.min(List.of(asked, LONGEST_ASKED_PAUSE))));
  }
}
