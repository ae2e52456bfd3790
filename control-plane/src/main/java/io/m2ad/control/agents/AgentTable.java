package io.m2ad.control.agents;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.assets.AssetTable;
import io.m2ad.control.events.EventTable;
import io.m2ad.control.sites.SiteTable;
import io.m2ad.control.store.Columns;
import io.m2ad.control.store.Where;
import io.m2ad.protocol.AgentReport;
import io.m2ad.protocol.AssetId;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** Each agent's login and last report, with the assets that it feeds. */
public record AgentTable(Handle db) {

  /** {@code report} has the units that the agent last gave. */
  record Agent(
      long key,
      String site,
      boolean enrolled,
      @Nullable Instant heardAt,
      boolean silent,
      AgentReport report) {
    String state() {
      if (heardAt == null) {
        return "enrolled";
      }
      return silent ? "silent" : report.problems().isEmpty() ? "ok" : "degraded";
    }
  }

  void enrol(String site, String source, String passwordHash, Instant now) {
    new SiteTable(db).ensure(site);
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
    Optional<Agent> before = find(site, report.source());
    new SiteTable(db).ensure(site);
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
        Columns.toJson(
            report.units() != null
                ? report
                : report.withUnits(before.map(agent -> agent.report.units()).orElse(null))));
    before.filter(Agent::silent).ifPresent(agent -> review(agent, now));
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
  void markSilent(Agent agent, Instant now) {
    if (db.execute(
            "UPDATE agents SET silent = TRUE WHERE id = ? AND heard_at = ?",
            agent.key,
            requireNonNull(agent.heardAt).toEpochMilli())
        > 0) {
      changed(agent.site, agent.report.source());
      review(agent, now);
    }
  }

  Optional<Agent> find(String site, String source) {
    return where("site = ? AND source = ?", site, source).stream().findFirst();
  }

  List<Agent> after(List<String> sites, long key, int most) {
    return agents(new Where("id").and("id > ?", key).among("site", sites), most);
  }

  Agent remove(Agent agent, Instant now) {
    db.execute("DELETE FROM agents WHERE id = ?", agent.key);
    changed(agent.site, agent.report.source());
    review(agent, now);
    return agent;
  }

  private void changed(String site, String source) {
    new EventTable(db)
        .add(
            site,
            "agent",
            Map.of(
                "site",
                site,
                "source",
                source,
                "state",
                find(site, source).map(Agent::state).orElse("retired")));
  }

  private void review(Agent agent, Instant now) {
    AssetTable assets = new AssetTable(db);
    agent
        .report
        .assets()
        .forEach(
            name ->
                assets
                    .find(new AssetId(agent.site, name))
                    .ifPresent(asset -> assets.reviewBy(asset, now)));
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
