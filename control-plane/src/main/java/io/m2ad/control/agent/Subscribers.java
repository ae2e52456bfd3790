package io.m2ad.control.agent;

import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.core.access.BrokerLogin;
import io.m2ad.protocol.Channel;
import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The logins that take alerts and scores straight from the broker. */
@Singleton
public final class Subscribers {
  private final Database db;
  private final Changes changes;
  private final Clock clock;

  @Schema(name = "Subscriber")
  public record Subscriber(
      long id,
      String name,
      @Schema(description = "Empty for all") List<String> sites,
      String username,
      @Schema(description = "What it may subscribe to, or any part of that") List<String> topics,
      Instant createdAt,
      @Schema(description = "Null unless it has been rotated") @Nullable Instant endsAt) {}

  public Subscribers(Database db, Changes changes, Clock clock) {
    this.db = db;
    this.changes = changes;
    this.clock = clock;
  }

  public Subscriber add(String name, List<String> sites, String password) {
    String hash = BrokerLogin.hash(password);
    return db.write(
        () -> {
          db.execute(
              "INSERT INTO subscribers (name, sites, password_hash, created_at) VALUES (?, ?, ?,"
                  + " ?)",
              name,
              Columns.toJson(sites),
              hash,
              clock.millis());
          changes.record(new AgentEvent.LoginsChanged());
          return where("password_hash = ?", hash).get(0);
        });
  }

  /** Gives its successor, which has a user name and a session of its own. */
  public Subscriber rotate(long id, String password, Duration overlap) {
    return db.write(
        () -> {
          db.takeTurn();
          db.execute("DELETE FROM subscribers WHERE ends_at <= ?", clock.millis());
          Subscriber old =
              where("id = ?", id).stream()
                  .findFirst()
                  .orElseThrow(() -> ApiException.notFound("there is no subscriber " + id));
          if (old.endsAt != null) {
            throw ApiException.conflict(
                "rotating", "this login has been rotated, and ends at " + old.endsAt);
          }
          db.execute(
              "UPDATE subscribers SET ends_at = ? WHERE id = ?",
              clock.millis() + overlap.toMillis(),
              id);
          return add(old.name, old.sites, password);
        });
  }

  public List<Subscriber> after(long id, int most) {
    return where(
        "id > ? AND (ends_at IS NULL OR ends_at > ?) ORDER BY id LIMIT ?",
        id,
        clock.millis(),
        most);
  }

  public void revoke(long id) {
    db.change(
        () -> {
          if (db.execute("DELETE FROM subscribers WHERE id = ?", id) == 0) {
            throw ApiException.notFound("there is no subscriber " + id);
          }
          changes.record(new AgentEvent.LoginsChanged());
        });
  }

  List<BrokerLogin> logins() {
    return db.select("SELECT * FROM subscribers ORDER BY id")
        .map(
            (row, context) -> {
              Subscriber subscriber = subscriberOf(row);
              return new BrokerLogin(
                  subscriber.username,
                  row.getString("password_hash"),
                  List.of(),
                  subscriber.topics,
                  Columns.optional(row, "ends_at").orElse(null));
            })
        .list();
  }

  private List<Subscriber> where(String condition, Object... values) {
    return db.select("SELECT * FROM subscribers WHERE " + condition, values)
        .map((row, context) -> subscriberOf(row))
        .list();
  }

  /**
   * The id is in the user name, so that a later subscriber of the same name inherits no session.
   */
  private static Subscriber subscriberOf(ResultSet row) throws SQLException {
    List<String> sites = Columns.texts(row, "sites");
    return new Subscriber(
        row.getLong("id"),
        row.getString("name"),
        sites,
        "subscriber/" + row.getLong("id") + "/" + row.getString("name"),
        (sites.isEmpty() ? Stream.of(Channel.ANY) : sites.stream())
            .flatMap(
                site ->
                    Stream.of(Channel.ALERTS, Channel.SCORES, Channel.CONDITION, Channel.ACTIVITY)
                        .map(channel -> channel.filter(site)))
            .toList(),
        Columns.at(row, "created_at"),
        Columns.atOrNull(row, "ends_at"));
  }
}
