package io.m2ad.control.credentials;

import io.m2ad.control.store.Columns;
import io.m2ad.core.access.BrokerLogin;
import io.m2ad.protocol.AgentReport;
import io.m2ad.protocol.Channel;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jdbi.v3.core.Handle;

/** The stored logins of agents and subscribers, and what each may do at the broker. */
public record BrokerLoginTable(Handle db) {
  @Schema(name = "Subscriber")
  record Subscriber(
      long id,
      String name,
      @Schema(description = "Empty for all") List<String> sites,
      String username,
      @Schema(description = "What it may subscribe to, or any part of that") List<String> topics,
      Instant createdAt) {}

  public static String agentName(String site, String source) {
    return "agent/" + site + "/" + source;
  }

  Subscriber addSubscriber(String name, List<String> sites, String password, Instant now) {
    String hash = BrokerLogin.hash(password);
    db.execute(
        "INSERT INTO subscribers (name, sites, password_hash, created_at) VALUES (?, ?, ?, ?)",
        name,
        Columns.toJson(sites),
        hash,
        now.toEpochMilli());
    return subscribers("password_hash = ?", hash).get(0);
  }

  List<Subscriber> subscribersAfter(long id, int most) {
    return subscribers("id > ? ORDER BY id LIMIT ?", id, most);
  }

  boolean removeSubscriber(long id) {
    return db.execute("DELETE FROM subscribers WHERE id = ?", id) > 0;
  }

  List<BrokerLogin> all() {
    List<BrokerLogin> logins =
        new ArrayList<>(
            db.select(
                    "SELECT site, source, password_hash FROM agents WHERE password_hash IS NOT NULL"
                        + " ORDER BY id")
                .map(
                    (row, context) -> {
                      String site = row.getString("site");
                      String source = row.getString("source");
                      return new BrokerLogin(
                          agentName(site, source),
                          row.getString("password_hash"),
                          List.of(Channel.ROWS.filter(site), AgentReport.topic(site, source)),
                          List.of(Channel.RECEIPT.filter(site)));
                    })
                .list());
    logins.addAll(
        db.select("SELECT * FROM subscribers ORDER BY id")
            .map(
                (row, context) -> {
                  Subscriber subscriber = subscriberOf(row);
                  return new BrokerLogin(
                      subscriber.username,
                      row.getString("password_hash"),
                      List.of(),
                      subscriber.topics);
                })
            .list());
    return logins;
  }

  private List<Subscriber> subscribers(String condition, Object... values) {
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
            .flatMap(site -> Stream.of(Channel.ALERTS.filter(site), Channel.SCORES.filter(site)))
            .toList(),
        Columns.at(row, "created_at"));
  }
}
