package io.m2ad.control.notifications;

import io.m2ad.control.Settings;
import io.m2ad.control.alerts.AlertQueries;
import io.m2ad.control.store.Database;
import io.m2ad.control.store.Membership;
import io.m2ad.protocol.Alert;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One receiver's messages, in order. While one of them fails, those behind it stay notices, and so
 * end up in a summary.
 */
final class Lane implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(Lane.class);

  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(5);
  private static final Duration LONGEST_ASKED_PAUSE = Duration.ofHours(1);
  private static final Duration GIVE_UP_AFTER = Duration.ofDays(3);
  private static final int ATTEMPTS_OF_A_BAD_MESSAGE = 3;
  private static final int MOST_IN_A_SUMMARY = 10_000;

  private final String name;
  private final Database database;
  private final Sender sender;
  private final Settings.Notifications pace;
  private final Membership membership;
  private final Clock clock;
  private Instant resendAt = Instant.MIN;

  Lane(
      String name,
      Database database,
      Sender sender,
      Settings.Notifications pace,
      Membership membership,
      Clock clock) {
    this.membership = membership;
    this.name = name;
    this.database = database;
    this.sender = sender;
    this.pace = pace;
    this.clock = clock;
  }

  /** Sends all that is due. */
  @Override
  public void run() {
    try {
      boolean more;
      do {
        more =
            database
                .read(db -> new ReceiverTable(db).find(name))
                .filter(stored -> !clock.instant().isBefore(stored.retryAt()))
                .map(this::step)
                .orElse(false);
      } while (more && membership.isLeader() && !Thread.currentThread().isInterrupted());
    } catch (RuntimeException e) {
      LOG.error("The notifications for {} failed, and are tried again", name, e);
    }
  }

  private boolean step(ReceiverTable.Stored stored) {
    Optional<DeliveryTable.Delivery> next =
        database.read(db -> new DeliveryTable(db).next(stored.key()));
    next.ifPresent(delivery -> deliver(stored, delivery));
    return next.isPresent() || bundle(stored) || resend(stored);
  }

  private void deliver(ReceiverTable.Stored stored, DeliveryTable.Delivery delivery) {
    Optional<Sender.Failure> failure = sender.send(stored.receiver(), delivery.message());
    Instant now = clock.instant();
    boolean hopeless =
        failure
            .filter(
                why ->
                    (why.blame() == Sender.Blame.MESSAGE
                            && delivery.attempts() + 1 >= ATTEMPTS_OF_A_BAD_MESSAGE)
                        || now.isAfter(delivery.createdAt().plus(GIVE_UP_AFTER)))
            .isPresent();
    database.change(
        db -> {
          new DeliveryTable(db)
              .tried(
                  delivery,
                  failure.filter(Lane::stopped).isEmpty()
                      ? "delivered"
                      : hopeless ? "failed" : "waiting",
                  failure.map(Sender.Failure::reason).orElse(null),
                  now);
          note(db, stored, failure, now);
        });
  }

  /**
   * Turns the notices that are due into messages. Alertmanager sums up by itself, and must hear of
   * each alert.
   */
  private boolean bundle(ReceiverTable.Stored stored) {
    boolean batches = stored.receiver().type() == Receiver.Type.ALERTMANAGER;
    Instant now = clock.instant();
    for (Bundling.Group group : database.read(db -> new NoticeTable(db).groups(stored.key()))) {
      Bundling.Decision decision =
          batches
              ? Bundling.Decision.SUMMARY
              : Bundling.of(
                  group,
                  database.read(db -> new DeliveryTable(db).recent(stored.key(), group, now)),
                  pace.gather(),
                  now);
      if (decision != Bundling.Decision.WAIT) {
        database.change(
            db -> {
              List<Alert> notices =
                  new NoticeTable(db)
                      .take(
                          stored.key(),
                          group,
                          Math.min(
                              group.notices(), batches ? Message.MOST_LISTED : MOST_IN_A_SUMMARY));
              for (List<Alert> part :
                  decision == Bundling.Decision.EACH || notices.isEmpty()
                      ? notices.stream().map(List::of).toList()
                      : List.of(notices)) {
                new DeliveryTable(db)
                    .add(stored.key(), Message.of(group.sort(), part, now), part.size(), now);
              }
            });
        return true;
      }
    }
    return false;
  }

  /** Alertmanager keeps alerts in memory alone, and ends those of which it hears no more. */
  private boolean resend(ReceiverTable.Stored stored) {
    Instant now = clock.instant();
    if (stored.receiver().type() != Receiver.Type.ALERTMANAGER || now.isBefore(resendAt)) {
      return false;
    }
    List<Alert> firing =
        database.read(db -> new AlertQueries(db).allFiring()).stream()
            .filter(stored.receiver()::takes)
            .toList();
    for (int from = 0; from < firing.size(); from += Message.MOST_LISTED) {
      Optional<Sender.Failure> failure =
          sender.send(
              stored.receiver(),
              Message.of(
                  Sort.ANOMALY,
                  firing.subList(from, Math.min(firing.size(), from + Message.MOST_LISTED)),
                  now));
      database.change(db -> note(db, stored, failure, now));
      if (failure.isPresent()) {
        return false;
      }
    }
    resendAt = now.plus(pace.resendEvery());
    return false;
  }

  private void note(
      Handle db, ReceiverTable.Stored stored, Optional<Sender.Failure> failure, Instant now) {
    failure.ifPresentOrElse(
        why -> {
          if (!why.reason().equals(stored.error())) {
            LOG.warn("The receiver {} is failing: {}", name, why.reason());
          }
          new ReceiverTable(db)
              .failed(
                  stored.key(),
                  why.reason(),
                  stopped(why)
                      ? now.plus(pauseAfter(stored.failures(), why.retryAfter()))
                      : Instant.EPOCH);
        },
        () -> new ReceiverTable(db).succeeded(stored.key(), now));
  }

  private static boolean stopped(Sender.Failure failure) {
    return failure.blame() != Sender.Blame.SOME_ADDRESSES;
  }

  /** It doubles from a second. */
  static Duration pauseAfter(int earlierFailures, Duration asked) {
    Duration own =
        Collections.min(
            List.of(LONGEST_PAUSE, Duration.ofSeconds(1L << Math.min(earlierFailures, 20))));
    return Collections.max(List.of(own, Collections.min(List.of(asked, LONGEST_ASKED_PAUSE))));
  }
}
