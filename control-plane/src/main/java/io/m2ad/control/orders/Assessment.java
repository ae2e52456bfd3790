package io.m2ad.control.orders;

import io.m2ad.control.alerts.AlertTable;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.scores.ScoreTable;
import io.m2ad.core.series.TimeRange;
import io.m2ad.lifecycle.orders.Matches;
import io.m2ad.lifecycle.orders.Protocol;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** Alerts against work orders, by the paper's two protocols. */
@Schema(name = "Evaluation")
public record Assessment(
    int workOrders,
    @Schema(description = "Work orders that are left out, as no row of the week before was scored")
        int unmonitored,
    int alerts,
    @Schema(description = "An alert counts from 7 days to 1 day before a work order")
        Result predictive,
    @Schema(description = "An alert counts from 7 days before a work order to 1 day after")
        Result detection) {

  /** One asset's work orders, and the rows of its alerts. */
  public record Case(List<Instant> orders, List<TimeRange> alerts) {}

  @Schema(name = "ProtocolResult", description = "A ratio with nothing to divide by is null")
  record Result(
      int workOrdersFound,
      int rightAlerts,
      @Nullable Double precision,
      @Nullable Double recall,
      @Schema(description = "From the start of the first right alert to its work order")
          @Nullable Double meanLeadDays) {
    static Result of(Matches matches) {
      return new Result(
          matches.found(),
          matches.rightAlerts(),
          known(matches.precision()),
          known(matches.recall()),
          known(matches.meanLeadDays()));
    }

    private static @Nullable Double known(double ratio) {
      return Double.isNaN(ratio) ? null : ratio;
    }
  }

  public static Assessment of(List<Case> assets, int unmonitored) {
    Matches predictive = pooled(assets, Protocol.PREDICTIVE);
    return new Assessment(
        predictive.orders(),
        unmonitored,
        predictive.alerts(),
        Result.of(predictive),
        Result.of(pooled(assets, Protocol.DETECTION)));
  }

  /** Of the anomalies that were raised; a null {@code type} takes all work orders. */
  static Assessment ofRaised(Handle db, List<Asset> assets, TimeRange span, @Nullable String type) {
    List<Case> cases = new ArrayList<>();
    int unmonitored = 0;
    ScoreTable scores = new ScoreTable(db);
    for (Asset asset : assets) {
      List<Instant> all = new WorkOrderTable(db).times(asset, span, type);
      List<Instant> seen =
          all.stream()
              .filter(
                  order ->
                      scores.anyIn(asset, new TimeRange(order.minus(Protocol.EARLIEST), order)))
              .toList();
      unmonitored += all.size() - seen.size();
      List<TimeRange> alerts =
          new AlertTable(db)
              .anomalies(asset).stream()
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
      cases.add(new Case(seen, alerts));
    }
    return of(cases, unmonitored);
  }

  private static Matches pooled(List<Case> assets, Protocol protocol) {
    return assets.stream()
        .map(asset -> protocol.match(asset.orders, asset.alerts))
        .reduce(Matches.NONE, Matches::plus);
  }
}
