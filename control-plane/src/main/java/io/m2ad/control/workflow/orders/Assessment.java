package io.m2ad.control.workflow.orders;

import io.m2ad.core.io.Words;
import io.m2ad.core.series.TimeRange;
import io.m2ad.lifecycle.orders.Chance;
import io.m2ad.lifecycle.orders.Matches;
import io.m2ad.lifecycle.orders.Protocol;
import io.m2ad.lifecycle.orders.Times;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Alerts against work orders, by the paper's two protocols, and beside what chance would score. */
@Schema(name = "Evaluation")
public record Assessment(
    @Schema(description = "Those that are judged") int workOrders,
    @Schema(description = "Work orders that are left out, as no row of the week before was scored")
        int unmonitored,
    int alerts,
    @Schema(description = "An alert counts from 7 days to 1 day before a work order")
        Result predictive,
    @Schema(description = "An alert counts from 7 days before a work order to 1 day after")
        Result detection,
    @Schema(description = "The time that has scores, summed over the assets") double daysWatched,
    @Schema(description = "The part of that in which an anomaly was firing") double daysUnderAlert,
    Chances chance,
    @Schema(
            description =
                "Judged orders that were raised from an alert, and so follow it whether it was"
                    + " right or not")
        int raisedFromAlerts,
    @Schema(description = "The newest 1,000 of those that are left out, each with why")
        List<UnjudgedOrder> notJudged,
    @Schema(description = "What the figures come to, in words") String summary) {
  private static final int MOST_LISTED = 1000;
  private static final double SIGNIFICANT = 0.05;
  private static final double DAY = 86_400;

  /**
   * One asset's work orders, and the rows of its alerts and of its scores.
   *
   * @param row how long one lasts
   */
  record Case(
      List<Instant> orders,
      int raised,
      List<UnjudgedOrder> notJudged,
      List<TimeRange> alerts,
      List<TimeRange> scored,
      Duration row) {
    private Times toTheEndOfRows(List<TimeRange> spans) {
      return Times.of(
          spans.stream()
              .map(rows -> new TimeRange(rows.from(), rows.to().plus(row).minusSeconds(1)))
              .toList());
    }
  }

  @Schema(name = "ProtocolResult", description = "A ratio with nothing to divide by is null")
  public record Result(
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
  }

  @Schema(
      name = "Chances",
      description = "What the same alerts would score if the work orders fell at random times")
  public record Chances(ByChance predictive, ByChance detection) {}

  @Schema(
      name = "ChanceResult",
      description = "Averages; a ratio with nothing to divide by is null")
  public record ByChance(
      double workOrdersFound,
      double rightAlerts,
      @Nullable Double precision,
      @Nullable Double recall,
      @Schema(description = "How often chance finds as many work orders as the alerts did, or more")
          double probability,
      @Schema(description = "Whether that is 0.05 or less") boolean beaten) {
    static ByChance of(Chance chance, Matches real) {
      double probability = chance.ofAtLeast(real.found());
      return new ByChance(
          chance.found(),
          chance.rightAlerts(),
          known(chance.rightAlerts() / real.alerts()),
          known(chance.found() / real.orders()),
          probability,
          probability <= SIGNIFICANT);
    }
  }

  static Assessment of(List<Case> assets, TimeRange span) {
    Matches predictive = pooled(assets, Protocol.PREDICTIVE);
    Matches detection = pooled(assets, Protocol.DETECTION);
    ByChance early = ByChance.of(chanceOf(assets, Protocol.PREDICTIVE, span), predictive);
    double watched = 0;
    double underAlert = 0;
    for (Case asset : assets) {
      Times rows = asset.toTheEndOfRows(asset.scored).and(Times.of(List.of(span)));
      watched += rows.seconds() / DAY;
      underAlert += rows.and(asset.toTheEndOfRows(asset.alerts)).seconds() / DAY;
    }
    List<UnjudgedOrder> left = assets.stream().flatMap(asset -> asset.notJudged.stream()).toList();
    return new Assessment(
        predictive.orders(),
        left.size(),
        predictive.alerts(),
        Result.of(predictive),
        Result.of(detection),
        watched,
        underAlert,
        new Chances(early, ByChance.of(chanceOf(assets, Protocol.DETECTION, span), detection)),
        assets.stream().mapToInt(Case::raised).sum(),
        left.stream()
            .sorted(Comparator.comparing(UnjudgedOrder::time).reversed())
            .limit(MOST_LISTED)
            .toList(),
        inWords(predictive, early, watched > 0 ? underAlert / watched : 0));
  }

  private static String inWords(Matches real, ByChance chance, double shareUnderAlert) {
    if (real.orders() == 0) {
      return "No work order can be judged.";
    }
    return String.format(
        Locale.ROOT,
        "%s Alerts came a day or more before %d of %s. They fired for %s of the time, and chance"
            + " would find %.1f.",
        chance.beaten
            ? "Better than chance."
            : real.found() > chance.workOrdersFound + 0.5
                ? "It may be chance."
                : "No better than chance.",
        real.found(),
        Words.counted(real.orders(), "work order"),
        shareUnderAlert > 0 && shareUnderAlert < 0.01
            ? "under 1 %"
            : Words.percent(shareUnderAlert),
        chance.workOrdersFound);
  }

  private static Matches pooled(List<Case> assets, Protocol protocol) {
    return assets.stream()
        .map(asset -> protocol.match(asset.orders, asset.alerts))
        .reduce(Matches.NONE, Matches::plus);
  }

  private static Chance chanceOf(List<Case> assets, Protocol protocol, TimeRange span) {
    return assets.stream()
        .map(asset -> Chance.of(protocol, asset.orders.size(), asset.alerts, asset.scored, span))
        .reduce(Chance.NONE, Chance::plus);
  }

  private static @Nullable Double known(double ratio) {
    return Double.isNaN(ratio) ? null : ratio;
  }
}
