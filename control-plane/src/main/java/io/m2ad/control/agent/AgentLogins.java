package io.m2ad.control.agent;

import io.m2ad.control.asset.Sites;
import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.store.Database;
import io.m2ad.core.access.BrokerLogin;
import io.m2ad.core.access.Secrets;
import io.m2ad.protocol.AgentInstructions;
import io.m2ad.protocol.AgentReport;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.GatewayState;
import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gives, rotates and ends agents' logins. Mosquitto has one password for each user, so a rotated
 * login has a user name of its own.
 */
@Singleton
public final class AgentLogins {
  private static final String NO_OVERLAP =
      "previous_username = NULL, previous_hash = NULL, previous_ends_at = NULL";

  private final Database db;
  private final Changes changes;
  private final Agents agents;
  private final Sites sites;
  private final Clock clock;

  AgentLogins(Database db, Changes changes, Agents agents, Sites sites, Clock clock) {
    this.db = db;
    this.changes = changes;
    this.agents = agents;
    this.sites = sites;
    this.clock = clock;
  }

  /** One that has a login is refused, unless that is to be replaced. All its logins then end. */
  Agents.Agent enrol(String site, String source, String password, boolean replace) {
    sites.lock(site);
    Agents.Agent agent = agents.findOrAdd(site, source, clock.instant());
    if (agent.enrolled() && !replace) {
      throw ApiException.conflict(
          "enrolled",
          "source",
          "%s is enrolled already; give \"replace\": true to end its login and make a new one"
              .formatted(source));
    }
    return set(agent, BrokerLogin.hash(password));
  }

  /** The agent and its configuration stay. */
  public void revoke(String site, String source) {
    db.change(() -> set(agents.lock(site, source), null));
  }

  private Agents.Agent set(Agents.Agent agent, @Nullable String hash) {
    db.execute(
        "UPDATE agents SET username = NULL, password_hash = ?, " + NO_OVERLAP + " WHERE id = ?",
        hash,
        agent.key());
    return changed(agent);
  }

  /** With no {@code password}, the agent makes its own. */
  Agents.Agent rotate(Agents.Agent agent, @Nullable String password, Duration overlap) {
    Instant now = clock.instant();
    AgentLogin login = agent.login();
    if (login == null || (login.pending() && !login.overlapsAt(now))) {
      throw ApiException.conflict(
          "not-enrolled",
          "the agent has no login that works; enrol it again, with \"replace\": true");
    }
    GatewayState state = agent.report().gateway();
    String inUse = state == null ? null : state.login();
    if (login.overlapsAt(now) && inUse == null && !login.pending()) {
      throw ApiException.conflict(
          "rotating",
          "its last rotation runs until %s, and the agent does not say which login it uses"
              .formatted(login.previousEndsAt()));
    }
    // The login that the agent has is the one to keep.
    if (!login.overlapsAt(now) || login.username().equals(inUse)) {
      db.execute(
          "UPDATE agents SET previous_username = ?, previous_hash = password_hash WHERE id = ?",
          login.username(),
          agent.key());
    }
    db.execute(
        "UPDATE agents SET username = ?, password_hash = ?, previous_ends_at = ? WHERE id = ?",
        Agents.username(agent.site(), agent.report().source())
            + "/"
            + HexFormat.of().formatHex(Secrets.bytes(4)),
        password == null ? null : BrokerLogin.hash(password),
        now.plus(overlap).toEpochMilli(),
        agent.key());
    return changed(agent);
  }

  /** The first offer counts, and only while the login that it came with still does. */
  void take(Agents.Agent agent, GatewayState.LoginOffer offer) {
    if (BrokerLogin.isHash(offer.passwordHash())
        && db.execute(
                "UPDATE agents SET password_hash = ? WHERE id = ? AND username = ? AND"
                    + " password_hash IS NULL AND previous_ends_at > ?",
                offer.passwordHash(),
                agent.key(),
                offer.username(),
                clock.millis())
            > 0) {
      changed(agent);
    }
  }

  /** Null unless it should move to a new one. */
  AgentInstructions.@Nullable NextLogin next(Agents.Agent agent) {
    return !agent.lagsItsLogin()
        ? null
        : db.select("SELECT username, password_hash FROM agents WHERE id = ?", agent.key())
            .map(
                (row, context) ->
                    new AgentInstructions.NextLogin(
                        row.getString("username"), row.getString("password_hash")))
            .one();
  }

  private Agents.Agent changed(Agents.Agent agent) {
    changes.record(new AgentEvent.LoginsChanged());
    agents.changed(agent.site(), agent.report().source());
    return agents.get(agent.site(), agent.report().source());
  }

  /** What each enrolled agent may do at the broker. */
  List<BrokerLogin> all() {
    return db
        .select(
            "SELECT site, source, username, password_hash, previous_username, previous_hash,"
                + " previous_ends_at FROM agents ORDER BY id")
        .map((row, context) -> loginsOf(row))
        .list()
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private static List<BrokerLogin> loginsOf(ResultSet row) throws SQLException {
    String site = row.getString("site");
    String source = row.getString("source");
    List<String> writes = List.of(Channel.ROWS.filter(site), AgentReport.topic(site, source));
    List<String> reads =
        List.of(
            Channel.RECEIPT.filter(site),
            Channel.CONDITION.filter(site),
            AgentInstructions.topic(site, source));
    AgentLogin login = AgentLogin.of(row);
    List<BrokerLogin> logins = new ArrayList<>();
    if (login != null && !login.pending()) {
      logins.add(new BrokerLogin(login.username(), row.getString("password_hash"), writes, reads));
    }
    if (login != null && login.previousUsername() != null) {
      logins.add(
          new BrokerLogin(
              login.previousUsername(),
              row.getString("previous_hash"),
              writes,
              reads,
              row.getLong("previous_ends_at")));
    }
    return logins;
  }
}
