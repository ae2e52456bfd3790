package io.m2ad.control.fleet;

import io.m2ad.control.api.Page;
import io.m2ad.control.api.Paging;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.assets.AssetTable;
import io.m2ad.control.assets.Standing;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Predicate;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** An asset as lists show it. */
@Schema(name = "AssetSummary")
public record AssetSummary(
    String site,
    String asset,
    String state,
    @Schema(description = "Why it is not scoring, if so") @Nullable String reason,
    Duration interval,
    @Nullable Instant lastRow,
    @Nullable Instant lastScored,
    @Nullable Integer modelVersion,
    @Schema(description = "Its newest score over the threshold; 0 if it has none") double level,
    int firingAnomalies,
    int firingDataQuality) {

  public static AssetSummary of(Handle db, Asset asset, Fleet.Glance glance) {
    Standing standing = Standing.of(db, asset);
    return new AssetSummary(
        asset.id().site(),
        asset.id().asset(),
        standing.state(),
        standing.reason(),
        asset.interval().length(),
        glance.lastRow(),
        asset.lastScored(),
        asset.activeVersion(),
        glance.level(),
        glance.firing().anomalies(),
        glance.firing().dataQuality());
  }

  static Page<AssetSummary> page(Handle db, List<String> sites, FleetQuery query, Paging paging) {
    Predicate<Fleet.Glance> filter = query.filter();
    Page<Fleet.Glance> page =
        paging.of(
            (after, most) ->
                new Fleet(db)
                    .of(sites).stream()
                        .filter(glance -> glance.key() > after)
                        .filter(filter)
                        .limit(most)
                        .toList(),
            Fleet.Glance::key);
    return new Page<>(
        page.items().stream()
            .flatMap(
                glance ->
                    new AssetTable(db)
                        .find(glance.key()).map(asset -> of(db, asset, glance)).stream())
            .toList(),
        page.next());
  }
}
