package io.m2ad.control.workflow.notifications;

import io.m2ad.control.platform.config.Settings;
import io.m2ad.control.platform.store.Database;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BinaryOperator;

/**
 * Chooses what an Alertmanager is told, and when. It sums up by itself, and must hear of each
 * alert.
 */
@Singleton
final class AlertmanagerFeed {
  /**
   * By default Alertmanager gathers for 30 seconds, and tells nobody of an alert that has ended by
   * then. That is the fate of all alerts on a backlog's rows, unless their ends are held back.
   */
  private static final Duration LEAST_FIRING = Duration.ofSeconds(35);

  private static final int MOST_READ = 10_000;

  private final Database db;
  private final Notices notices;
  private final Deliveries deliveries;
  private final Settings settings;

  /** When each alert that has just fired at a receiver may end there. */
  private final Map<Fired, Instant> heldUntil = new ConcurrentHashMap<>();

  private final Map<Long, Instant> resendAt = new ConcurrentHashMap<>();

  private record Fired(long receiver, String alert) {}

  AlertmanagerFeed(Database db, Notices notices, Deliveries deliveries, Settings settings) {
    this.db = db;
    this.notices = notices;
    this.deliveries = deliveries;
    this.settings = settings;
  }

  /**
   * Makes a message of the notices that are due, with one change of each alert, if there are any.
   */
  boolean bundle(long receiver, Instant now) {
    heldUntil.values().removeIf(until -> !until.isAfter(now));
    for (Bundling.Group group : notices.groups(receiver)) {
      Set<String> seen = new HashSet<>();
      List<Notices.Notice> due =
          notices.oldest(receiver, group, MOST_READ).stream()
              .filter(notice -> seen.add(notice.appraised().alert().id()))
              .filter(
                  notice ->
                      !heldUntil.containsKey(new Fired(receiver, notice.appraised().alert().id())))
              .limit(Message.MOST_LISTED)
              .toList();
      if (!due.isEmpty()) {
        db.change(
            () -> {
              List<AppraisedAlert> taken = notices.take(due);
              if (!taken.isEmpty()) {
                deliveries.add(receiver, Message.of(group.sort(), taken, now), taken.size(), now);
              }
            });
        return true;
      }
    }
    return false;
  }

  void delivered(long receiver, Message message, Instant now) {
    Instant until =
        now.plus(Collections.min(List.of(LEAST_FIRING, settings.notifications().resendEvery())));
    message.alerts().stream()
        .filter(alert -> alert.end() == null)
        .forEach(alert -> heldUntil.put(new Fired(receiver, alert.id()), until));
  }

  /**
   * What is firing, if it is time to say so again. Alertmanager keeps alerts in memory alone, and
   * ends those of which it hears no more.
   */
  Optional<List<Message>> reminders(Receivers.Stored stored, Instant now) {
    if (now.isBefore(resendAt.getOrDefault(stored.key(), now))) {
      return Optional.empty();
    }
    List<AppraisedAlert> firing =
        notices.firing().stream().filter(stored.receiver()::takes).toList();
    List<Message> messages = new ArrayList<>();
    for (int from = 0; from < firing.size(); from += Message.MOST_LISTED) {
      int to = Math.min(firing.size(), from + Message.MOST_LISTED);
      messages.add(Message.of(Category.ANOMALY, firing.subList(from, to), now));
    }
    return Optional.of(messages);
  }

  void reminded(long receiver, Instant now) {
    resendAt.put(receiver, now.plus(settings.notifications().resendEvery()));
  }

  /** When an end that is held back, or the next reminder, is due. */
  Instant nextAt(long receiver, Instant now) {
    return heldUntil.entrySet().stream()
        .filter(held -> held.getKey().receiver == receiver)
        .map(Map.Entry::getValue)
        .reduce(
            resendAt.getOrDefault(receiver, now), BinaryOperator.minBy(Comparator.naturalOrder()));
  }
}
