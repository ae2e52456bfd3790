package io.m2ad.control.workflow.orders;

import io.m2ad.control.alert.Alerts;
import io.m2ad.control.alert.RaisedOrders;
import io.m2ad.control.alert.WorkOrders;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.Sites;
import io.m2ad.control.history.ScoreLists;
import io.m2ad.control.history.Scores;
import io.m2ad.control.platform.store.Database;
import io.m2ad.core.series.TimeRange;
import io.m2ad.lifecycle.orders.Protocol;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Judges the anomalies that were raised by work orders. A null {@code type} takes all orders. */
@Singleton
public final class Evaluations {
  private final Database db;
  private final Assets assets;
  private final Sites sites;
  private final Scores scores;
  private final ScoreLists scoreLists;
  private final Alerts alerts;
  private final WorkOrders workOrders;
  private final RaisedOrders raisedOrders;

  Evaluations(
      Database db,
      Assets assets,
      Sites sites,
      Scores scores,
      ScoreLists scoreLists,
      Alerts alerts,
      WorkOrders workOrders,
      RaisedOrders raisedOrders) {
    this.db = db;
    this.assets = assets;
    this.sites = sites;
    this.scores = scores;
    this.scoreLists = scoreLists;
    this.alerts = alerts;
    this.workOrders = workOrders;
    this.raisedOrders = raisedOrders;
  }

  public Assessment ofAsset(AssetId id, TimeRange span, @Nullable String type) {
    return assets.read(id, asset -> of(List.of(asset), span, type));
  }

  public Assessment ofSite(String site, TimeRange span, @Nullable String type) {
    return db.read(() -> of(assets.ofSite(sites.get(site).name()), span, type));
  }

  /**
   * For alerts that were not raised, on the rows of these times. Every order of the span is judged.
   */
  public Assessment ofBackTest(
      Asset asset, TimeRange span, List<Instant> rows, List<TimeRange> found) {
    List<TimeRange> scored =
        rows.stream().map(row -> new TimeRange(row, row.plusSeconds(1))).toList();
    return Assessment.of(
        List.of(caseOf(asset, workOrders.within(asset, span, null), List.of(), found, scored)),
        span);
  }

  private Assessment.Case caseOf(
      Asset asset,
      List<WorkOrders.WorkOrder> judged,
      List<UnjudgedOrder> left,
      List<TimeRange> found,
      List<TimeRange> scored) {
    Set<String> numbers = raisedOrders.numbersOf(asset);
    return new Assessment.Case(
        judged.stream().map(WorkOrders.WorkOrder::time).toList(),
        (int)
            judged.stream()
                .filter(order -> order.reference() != null && numbers.contains(order.reference()))
                .count(),
        left,
        found,
        scored,
        asset.interval().length());
  }

  private Assessment of(List<Asset> judged, TimeRange span, @Nullable String type) {
    List<Assessment.Case> cases = new ArrayList<>();
    for (Asset asset : judged) {
      List<TimeRange> scored = scoreLists.scoredDays(asset);
      List<WorkOrders.WorkOrder> seen = new ArrayList<>();
      List<UnjudgedOrder> unseen = new ArrayList<>();
      for (WorkOrders.WorkOrder order : workOrders.within(asset, span, type)) {
        if (scores.anyIn(
            asset, new TimeRange(order.time().minus(Protocol.EARLIEST), order.time()))) {
          seen.add(order);
        } else {
          unseen.add(UnjudgedOrder.of(asset, order, scored));
        }
      }
      List<TimeRange> raised =
          alerts.anomalies(asset).stream()
              .map(
                  alert ->
                      alert.isFiring()
                          ? new TimeRange(
                              alert.start(),
                              scores
                                  .lastFlagged(asset, alert.start(), Instant.MAX)
                                  .orElse(alert.start())
                                  .plusSeconds(1))
                          : alert.rows())
              .filter(span::overlaps)
              .toList();
      cases.add(caseOf(asset, seen, unseen, raised, scored));
    }
    return Assessment.of(cases, span);
  }
}
