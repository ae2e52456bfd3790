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
import io.m2ad.protocol.AgentReport;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.GatewayState;
import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Each agent's last report, with the assets that it feeds. */
@Singleton
public final class Agents {
  private final Database db;
  private final Changes changes;
  private final Sites sites;

  /**
   * {@code report} has the units that the agent last gave.
   *
   * @param clash null unless several gateways report under its name
   * @param newestVersion of its configuration on the server
   */
  public record Agent(
      long key,
      String site,
      @Nullable AgentLogin login,
      @Nullable Instant heardAt,
      boolean silent,
      AgentReport report,
      @Nullable String clash,
      @Nullable Integer newestVersion,
      @Nullable Long deliveryMark) {
    public boolean enrolled() {
      return login != null;
    }

    public String state() {
      if (heardAt == null) {
        return "enrolled";
      }
      return silent ? "silent" : clash == null && report.problems().isEmpty() ? "ok" : "degraded";
    }

    /** Whether it has said that it does not use the login to which it was rotated. */
    public boolean lagsItsLogin() {
      GatewayState gateway = report.gateway();
      return login != null
          && login.previousUsername() != null
          && gateway != null
          && !login.username().equals(gateway.login());
    }

    boolean isManaged() {
      return report.gateway() != null && report.gateway().managed();
    }

    GatewayState.@Nullable ConfigurationId runningVersion() {
      return report.gateway() == null ? null : report.gateway().running();
    }

    /** A change of this is worth an event. */
    private List<@Nullable Object> standing() {
      return Arrays.asList(state(), clash, report.problems(), report.gateway());
    }
  }

  public Agents(Database db, Changes changes, Sites sites) {
    this.db = db;
    this.changes = changes;
    this.sites = sites;
  }

  /** The name of the login from its enrolment. */
  public static String username(String site, String source) {
    return "agent/" + site + "/" + source;
  }

  Agent findOrAdd(String site, String source, Instant now) {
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
        "INSERT INTO agents (site, source, silent, report) VALUES (?, ?, FALSE, ?) ON CONFLICT"
            + " (site, source) DO NOTHING",
        site,
        source,
        Columns.toJson(none));
    return get(site, source);
  }

  /** No report of it is stored until the commit. Refuses one that does not exist. */
  Agent lock(String site, String source) {
    sites.lock(get(site, source).site());
    return get(site, source);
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
    String source = report.source();
    Optional<Agent> before = find(site, source);
    List<Gateway> gateways =
        db.select("SELECT gateways FROM agents WHERE site = ? AND source = ?", site, source)
            .map((row, context) -> gatewaysOf(row))
            .findOne()
            .orElse(List.of());
    AgentReport shown = report.shown(List.of());
    db.execute(
        """
        INSERT INTO agents (site, source, heard_at, silent_at, silent, report, gateways) VALUES (?, ?, ?, ?, FALSE, ?, ?)
        ON CONFLICT (site, source) DO UPDATE SET
          heard_at = excluded.heard_at, silent_at = excluded.silent_at, silent = FALSE, report = excluded.report,
          gateways = excluded.gateways
        """,
        site,
        source,
        now.toEpochMilli(),
        report.silentAfter().isZero() || report.silentAfter().isNegative()
            ? null
            : now.plus(report.silentAfter()).toEpochMilli(),
        Columns.toJson(
            before
                .map(agent -> withValuesOf(agent.report, withUnitsOf(agent.report, shown)))
                .orElse(shown)),
        Columns.toJson(Gateway.after(gateways, report, now)));
    before.filter(Agent::silent).ifPresent(agent -> contactChanged(agent));
    if (!before.map(Agent::standing).equals(find(site, source).map(Agent::standing))) {
      changed(site, source);
    }
    if (report.gateway() != null) {
      changes.record(new AgentEvent.Reported(site, source, report.gateway()));
    }
  }

  private static List<Gateway> gatewaysOf(ResultSet row) throws SQLException {
    return Columns.fromJson(row, "gateways", new TypeReference<List<Gateway>>() {});
  }

  /** After a start or a change, a file that was read to its end gives no value until it grows. */
  private static AgentReport withValuesOf(AgentReport earlier, AgentReport report) {
    Map<String, List<AgentReport.Value>> before = new HashMap<>();
    for (AgentReport.Input input : earlier.inputs()) {
      if (input.newest() != null) {
        before.put(input.name(), input.newest());
      }
    }
    return report.withInputs(
        report.inputs().stream()
            .map(
                input ->
                    input.readings() == 0 && input.newest() != null
                        ? input.withNewest(before.getOrDefault(input.name(), input.newest()))
                        : input)
            .toList());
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

  Optional<Agent> find(String site, String source) {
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

  void changed(String site, String source) {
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
        .select(
            db,
            "SELECT agents.*, (SELECT MAX(version) FROM agent_configurations WHERE agent_id ="
                + " agents.id) AS newest FROM agents",
            most)
        .map(
            (row, context) ->
                new Agent(
                    row.getLong("id"),
                    row.getString("site"),
                    AgentLogin.of(row),
                    Columns.optional(row, "heard_at").map(Instant::ofEpochMilli).orElse(null),
                    row.getBoolean("silent"),
                    Columns.fromJson(row, "report", new TypeReference<AgentReport>() {}),
                    Gateway.clashAmong(gatewaysOf(row)).orElse(null),
                    Columns.version(row, "newest"),
                    Columns.optional(row, "delivery_mark").orElse(null)))
        .list();
  }
}
