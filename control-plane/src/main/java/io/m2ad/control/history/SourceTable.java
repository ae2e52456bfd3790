package io.m2ad.control.history;

import io.m2ad.control.assets.Asset;
import java.time.Instant;
import java.util.List;
import org.jdbi.v3.core.Handle;

/** How far each of an asset's sources has come. */
public record SourceTable(Handle db) {
  void heard(Asset asset, String source, Instant reached, Instant now) {
    db.execute(
        """
        INSERT INTO sources (asset_id, name, reached, advanced_at) VALUES (?, ?, ?, ?)
        ON CONFLICT (asset_id, name) DO UPDATE SET reached = excluded.reached, advanced_at = excluded.advanced_at
        WHERE excluded.reached > sources.reached
        """,
        asset.key(),
        source,
        asset.interval().start(reached).getEpochSecond(),
        now.toEpochMilli());
  }

  /**
   * Whether a source is more than an interval behind the foremost and may yet catch up: it has
   * advanced within the timeout, or it is declared and another has just advanced.
   */
  public boolean anyCatchingUp(Asset asset, Instant now) {
    record Source(String name, long reached, long advancedAt) {}
    List<Source> heard =
        db.select("SELECT * FROM sources WHERE asset_id = ?", asset.key())
            .map(
                (row, context) ->
                    new Source(
                        row.getString("name"), row.getLong("reached"), row.getLong("advanced_at")))
            .list();
    long idleBefore = now.minus(asset.definition().sourceTimeout()).toEpochMilli();
    long foremost = heard.stream().mapToLong(Source::reached).max().orElse(0);
    boolean behind =
        heard.stream()
            .anyMatch(
                source ->
                    source.advancedAt > idleBefore
                        && source.reached + asset.interval().length().toSeconds() < foremost);
    boolean unheard =
        !heard.stream().map(Source::name).toList().containsAll(asset.definition().sources());
    return behind || (unheard && heard.stream().anyMatch(source -> source.advancedAt > idleBefore));
  }
}
