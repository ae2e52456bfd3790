package io.m2ad.control.workflow.notifications;

import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Where;
import io.m2ad.core.settings.Fields;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The second half of the outbox: messages, until they are delivered or given up, and then as a
 * record.
 */
@Singleton
public final class Deliveries {
  /** Stored as delivered, since all is done that can be. */
  static final String ACCEPTED = "accepted";

  private final Database db;
  private final Notices notices;

  record Delivery(
      long id,
      Message message,
      String state,
      int attempts,
      @Nullable String error,
      Instant createdAt,
      @Nullable Instant triedAt,
      List<SettledAddress> settled) {}

  Deliveries(Database db, Notices notices) {
    this.db = db;
    this.notices = notices;
  }

  /** Bulletins pile up here for a receiver that is disabled, as its notices do elsewhere. */
  void removeBefore(Instant time) {
    db.execute(
        "DELETE FROM deliveries WHERE created_at < ? AND (state <> 'waiting' OR (sort = 'bulletin'"
            + " AND receiver_id IN (SELECT id FROM receivers WHERE disabled_at IS NOT NULL)))",
        time.toEpochMilli());
  }

  void add(long receiver, Message message, int notices, Instant now) {
    db.execute(
        "INSERT INTO deliveries (receiver_id, site, sort, notices, message, state, created_at)"
            + " VALUES (?, ?, ?, ?, ?, 'waiting', ?)",
        receiver,
        message.site(),
        Fields.spelling(message.sort()),
        notices,
        Columns.toJson(message),
        now.toEpochMilli());
  }

  /** When the first that was put off is due. */
  Optional<Instant> nextDue(long receiver) {
    return db.select(
            "SELECT MIN(due_at) FROM deliveries WHERE receiver_id = ? AND state = 'waiting'",
            receiver)
        .mapTo(Long.class)
        .findOne()
        .map(Instant::ofEpochMilli);
  }

  /** Puts off a mail for the addresses that are not settled, and lets later ones pass. */
  void defer(Delivery delivery, List<SettledAddress> settled, Instant due) {
    db.execute(
        "UPDATE deliveries SET reached = ?, due_at = ? WHERE id = ?",
        Columns.toJson(settled),
        due.toEpochMilli(),
        delivery.id);
  }

  /** A null {@code state} takes all. */
  static Where inState(Where where, @Nullable String state) {
    return ACCEPTED.equals(state)
        ? where.and("only_accepted")
        : state == null ? where : where.equal("state", state).and("NOT only_accepted");
  }

  Optional<Delivery> next(long receiver, Instant now) {
    return list(
            new Where("id")
                .equal("receiver_id", receiver)
                .equal("state", "waiting")
                .and("due_at <= ?", now.toEpochMilli()),
            1)
        .stream()
        .findFirst();
  }

  /** Another control plane may have delivered it meanwhile, and that stands. */
  void tried(Delivery delivery, String state, @Nullable String error, Instant now) {
    db.execute(
        "UPDATE deliveries SET state = ?, only_accepted = ?, error = ?, attempts = attempts + 1,"
            + " tried_at = ? WHERE id = ? AND state = 'waiting'",
        state.equals(ACCEPTED) ? "delivered" : state,
        state.equals(ACCEPTED),
        error,
        now.toEpochMilli(),
        delivery.id);
  }

  /**
   * Gives those that were given up a new start. One that says "firing" of an alert that has since
   * ended would come after its end, and is dropped.
   */
  void revive(long receiver, Instant now) {
    db.execute("UPDATE deliveries SET due_at = 0 WHERE receiver_id = ? AND due_at > 0", receiver);
    Set<String> firing =
        notices.firing().stream().map(open -> open.alert().id()).collect(Collectors.toSet());
    for (Delivery failed :
        list(
            new Where("id").equal("receiver_id", receiver).equal("state", "failed"),
            Integer.MAX_VALUE)) {
      List<AppraisedAlert> still =
          failed.message.appraised().stream()
              .filter(told -> (told.alert().end() == null) == firing.contains(told.alert().id()))
              .toList();
      if (still.isEmpty() && failed.message.bulletin() == null) {
        db.execute("DELETE FROM deliveries WHERE id = ?", failed.id);
      } else {
        db.execute(
            "UPDATE deliveries SET state = 'waiting', attempts = 0, created_at = ?, message = ?,"
                + " reached = ? WHERE id = ?",
            now.toEpochMilli(),
            Columns.toJson(
                still.equals(failed.message.appraised())
                    ? failed.message
                    : Message.of(failed.message.sort(), still, now)),
            Columns.toJson(failed.settled.stream().filter(one -> one.refusal() == null).toList()),
            failed.id);
      }
    }
  }

  Bundling.Recent recent(long receiver, Bundling.Group group, Instant now) {
    return db.select(
            "SELECT SUM(notices) AS notices, MAX(created_at) AS message, MAX(CASE WHEN notices > 1"
                + " THEN created_at END) AS summary FROM deliveries WHERE receiver_id = ? AND"
                + " created_at > ? AND site = ? AND sort = ?",
            receiver,
            now.minus(Bundling.SPAN).toEpochMilli(),
            group.site(),
            Fields.spelling(group.sort()))
        .map(
            (row, context) ->
                new Bundling.Recent(
                    row.getInt("notices"),
                    Instant.ofEpochMilli(row.getLong("message")),
                    Instant.ofEpochMilli(row.getLong("summary"))))
        .one();
  }

  int waitingNotices(long receiver) {
    return db.select(
            "SELECT COALESCE(SUM(notices), 0) FROM deliveries WHERE receiver_id = ? AND state ="
                + " 'waiting'",
            receiver)
        .mapTo(Integer.class)
        .one();
  }

  /** Of all receivers, by state. */
  Map<String, Long> counts() {
    return Columns.counts(db.select("SELECT state, COUNT(*) FROM deliveries GROUP BY state"));
  }

  Optional<Instant> oldestWaiting() {
    return db.select("SELECT MIN(created_at) FROM deliveries WHERE state = 'waiting'")
        .mapTo(Long.class)
        .findOne()
        .map(Instant::ofEpochMilli);
  }

  int failed(long receiver) {
    return db.select(
            "SELECT COUNT(*) FROM deliveries WHERE receiver_id = ? AND state = 'failed'", receiver)
        .mapTo(Integer.class)
        .one();
  }

  List<Delivery> list(Where where, int most) {
    return where
        .select(db, "SELECT * FROM deliveries", most)
        .map(
            (row, context) ->
                new Delivery(
                    row.getLong("id"),
                    Columns.fromJson(row, "message", new TypeReference<Message>() {}),
                    row.getBoolean("only_accepted") ? ACCEPTED : row.getString("state"),
                    row.getInt("attempts"),
                    row.getString("error"),
                    Columns.at(row, "created_at"),
                    Columns.atOrNull(row, "tried_at"),
                    Columns.fromJson(row, "reached", new TypeReference<List<SettledAddress>>() {})))
        .list();
  }
}
