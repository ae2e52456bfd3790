package io.m2ad.control.agents;

import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.assets.AssetTable;
import io.m2ad.control.store.Columns;
import io.m2ad.protocol.AgentReport;
import io.m2ad.protocol.AssetId;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;

/** Each agent's last report, and the assets that it feeds. */
public record AgentTable(Handle db) {

  /** {@code report} has the units that the agent last gave. */
  record Agent(long key, String site, Instant heardAt, boolean silent, AgentReport report) {}

  public void heard(String site, AgentReport report, Instant now) {
    Optional<Agent> before = find(site, report.source());
    db.execute("INSERT INTO sites (name) VALUES (?) ON CONFLICT DO NOTHING", site);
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
  }

  /** When each silent agent of an asset was last heard. */
  public Map<String, Instant> silentFor(Asset asset) {
    return where("site = ? AND silent", asset.id().site()).stream()
        .filter(agent -> agent.report.assets().contains(asset.id().asset()))
        .collect(Collectors.toMap(agent -> agent.report.source(), Agent::heardAt));
  }

  List<Agent> overdue(Instant now) {
    return where("NOT silent AND silent_at <= ?", now.toEpochMilli());
  }

  /** Unless it has been heard since it was read. */
  void markSilent(Agent agent, Instant now) {
    if (db.execute(
            "UPDATE agents SET silent = TRUE WHERE id = ? AND heard_at = ?",
            agent.key,
            agent.heardAt.toEpochMilli())
        > 0) {
      review(agent, now);
    }
  }

  Optional<Agent> find(String site, String source) {
    return where("site = ? AND source = ?", site, source).stream().findFirst();
  }

  List<Agent> after(String site, long key, int most) {
    return where("site = ? AND id > ? ORDER BY id LIMIT ?", site, key, most);
  }

  void remove(Agent agent, Instant now) {
    db.execute("DELETE FROM agents WHERE id = ?", agent.key);
    review(agent, now);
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
    return db.select("SELECT * FROM agents WHERE " + condition, values)
        .map(
            (row, context) ->
                new Agent(
                    row.getLong("id"),
                    row.getString("site"),
                    Instant.ofEpochMilli(row.getLong("heard_at")),
                    row.getBoolean("silent"),
                    Columns.fromJson(row, "report", new TypeReference<AgentReport>() {})))
        .list();
  }
}
