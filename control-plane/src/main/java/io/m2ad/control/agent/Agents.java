package io.m2ad.control.agent;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Sites;
import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Where;
import io.m2ad.core.BadInputException;
import io.m2ad.core.access.BrokerLogin;
import io.m2ad.protocol.AgentReport;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Channel;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Each agent's login and last report, with the assets that it feeds. */
@Singleton
public final class Agents {
  private final Database db;
  private final Changes changes;
  private final Sites sites;
  private final Clock clock;

  /** {@code report} has the units that the agent last gave. */
  public record Agent(
      long key,
      String site,
      boolean enrolled,
      @Nullable Instant heardAt,
      boolean silent,
      AgentReport report) {
    public String state() {
      if (heardAt == null) {
        return "enrolled";
      }
      return silent ? "silent" : report.problems().isEmpty() ? "ok" : "degraded";
    }
  }

  public Agents(Database db, Changes changes, Sites sites, Clock clock) {
    this.db = db;
    this.changes = changes;
    this.sites = sites;
    this.clock = clock;
  }

  /** Its login's name at the broker. */
  public static String username(String site, String source) {
    return "agent/" + site + "/" + source;
  }

  /** Gives an agent a login. One that has a login is refused, unless that is to be replaced. */
  public void enrol(String site, String source, String password, boolean replace) {
    String hash = BrokerLogin.hash(password);
    db.change(
        () -> {
          sites.lock(site);
          if (!replace && find(site, source).filter(Agent::enrolled).isPresent()) {
            throw ApiException.conflict(
                "enrolled",
                "source",
                "%s is enrolled already; give \"replace\": true to end its login and make a new one"
                    .formatted(source));
          }
          storeLogin(site, source, hash, clock.instant());
          changes.record(new AgentEvent.LoginsChanged());
        });
  }

  private void storeLogin(String site, String source, String passwordHash, Instant now) {
    Instant second = now.truncatedTo(ChronoUnit.SECONDS);
    AgentReport none =
        new AgentReport(
            source,
            "",
            second,
            second,
            Duration.ZERO,
            List.of(),
            List.of(),
            new AgentReport.Backlog(0, null, 0, 0, null, 0),
            List.of(),
            null);
    db.execute(
        "INSERT INTO agents (site, source, silent, report, password_hash) VALUES (?, ?, FALSE, ?,"
            + " ?) ON CONFLICT (site, source) DO UPDATE SET password_hash = excluded.password_hash",
        site,
        source,
        Columns.toJson(none),
        passwordHash);
    changed(site, source);
  }

  /** By signal, as the asset's agents last gave them. */
  public Map<String, String> units(AssetId asset) {
    Map<String, String> units = new HashMap<>();
    where("site = ?", asset.site()).stream()
        .flatMap(agent -> Stream.ofNullable(agent.report.units()))
        .forEach(all -> units.putAll(all.getOrDefault(asset.asset(), Map.of())));
    return units;
  }

  public void heard(String site, AgentReport report, Instant now) {
    sites.lock(site);
    Optional<Agent> before = find(site, report.source());
    db.execute(
        """
        INSERT INTO agents (site, source, heard_at, silent_at, silent, report) VALUES (?, ?, ?, ?, FALSE, ?)
        ON CONFLICT (site, source) DO UPDATE SET
          heard_at = excluded.heard_at, silent_at = excluded.silent_at, silent = FALSE, report = excluded.report
        """,
        site,
        report.source(),
        now.toEpochMilli(),
        report.silentAfter().isZero() || report.silentAfter().isNegative()
            ? null
            : now.plus(report.silentAfter()).toEpochMilli(),
        Columns.toJson(before.map(agent -> withUnitsOf(agent.report, report)).orElse(report)));
    before.filter(Agent::silent).ifPresent(agent -> contactChanged(agent));
    if (before
        .filter(
            agent ->
                agent.heardAt != null
                    && !agent.silent
                    && agent.report.problems().equals(report.problems()))
        .isEmpty()) {
      changed(site, report.source());
    }
  }

  /** A report in parts has some assets' units in each, so those of one run add up. */
  private static AgentReport withUnitsOf(AgentReport earlier, AgentReport report) {
    if (report.units() == null) {
      return report.withUnits(earlier.units());
    }
    if (earlier.units() == null || !earlier.startedAt().equals(report.startedAt())) {
      return report;
    }
    Map<String, Map<String, String>> units = new TreeMap<>(earlier.units());
    units.putAll(report.units());
    return report.withUnits(units);
  }

  /** When each silent agent of an asset was last heard. */
  public Map<String, Instant> silentFor(Asset asset) {
    return where("site = ? AND silent", asset.id().site()).stream()
        .filter(agent -> agent.report.assets().contains(asset.id().asset()))
        .collect(
            Collectors.toMap(
                agent -> agent.report.source(), agent -> requireNonNull(agent.heardAt)));
  }

  List<Agent> overdue(Instant now) {
    return where("NOT silent AND silent_at <= ?", now.toEpochMilli());
  }

  /** Unless it has been heard since it was read. */
  void markSilent(Agent agent) {
    if (db.execute(
            "UPDATE agents SET silent = TRUE WHERE id = ? AND heard_at = ?",
            agent.key,
            requireNonNull(agent.heardAt).toEpochMilli())
        > 0) {
      changed(agent.site, agent.report.source());
      contactChanged(agent);
    }
  }

  /** Refuses one that does not exist. */
  public Agent get(String site, String source) {
    return find(sites.get(site).name(), source)
        .orElseThrow(
            () ->
                ApiException.notFound("the site has no agent " + BadInputException.quote(source)));
  }

  /** What each enrolled agent may do at the broker. */
  List<BrokerLogin> logins() {
    return db.select(
            "SELECT site, source, password_hash FROM agents WHERE password_hash IS NOT NULL ORDER"
                + " BY id")
        .map(
            (row, context) -> {
              String site = row.getString("site");
              String source = row.getString("source");
              return new BrokerLogin(
                  username(site, source),
                  row.getString("password_hash"),
                  List.of(Channel.ROWS.filter(site), AgentReport.topic(site, source)),
                  List.of(Channel.RECEIPT.filter(site), Channel.CONDITION.filter(site)));
            })
        .list();
  }

  private Optional<Agent> find(String site, String source) {
    return where("site = ? AND source = ?", site, source).stream().findFirst();
  }

  public List<Agent> after(List<String> siteNames, long key, int most) {
    return agents(new Where("id").and("id > ?", key).among("site", siteNames), most);
  }

  /** Revokes its login too. */
  public void retire(String site, String source) {
    db.change(
        () -> {
          Agent agent = get(site, source);
          db.execute("DELETE FROM agents WHERE id = ?", agent.key);
          changed(site, source);
          contactChanged(agent);
          changes.record(new AgentEvent.LoginsChanged());
        });
  }

  private void changed(String site, String source) {
    changes.record(
        new AgentEvent.Changed(
            site, source, find(site, source).map(Agent::state).orElse("retired")));
  }

  private void contactChanged(Agent agent) {
    changes.record(new AgentEvent.ContactChanged(agent.site, agent.report.assets()));
  }

  private List<Agent> where(String condition, Object... values) {
    return agents(new Where("id").and(condition, values), Integer.MAX_VALUE);
  }

  private List<Agent> agents(Where where, int most) {
    return where
        .select(db, "SELECT * FROM agents", most)
        .map(
            (row, context) ->
                new Agent(
                    row.getLong("id"),
                    row.getString("site"),
                    row.getString("password_hash") != null,
                    Columns.optional(row, "heard_at").map(Instant::ofEpochMilli).orElse(null),
                    row.getBoolean("silent"),
                    Columns.fromJson(row, "report", new TypeReference<AgentReport>() {})))
        .list();
  }
}
