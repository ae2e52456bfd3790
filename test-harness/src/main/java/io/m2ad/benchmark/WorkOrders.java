package io.m2ad.benchmark;

import io.m2ad.core.model.Episode;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;

/**
 * Alerts against work orders, by the paper's predictive protocol: an alert is right if it fires at
 * some time from 7 days to 1 day before one.
 *
 * @param leadDays from the start of its first right alert to each predicted work order, summed
 */
record WorkOrders(int orders, int predicted, int alerts, int rightAlerts, double leadDays) {
  static final WorkOrders NONE = new WorkOrders(0, 0, 0, 0, 0);

  private static final Duration EARLIEST = Duration.ofDays(7);
  private static final Duration LATEST = Duration.ofDays(1);

  /** For one asset, whose episodes are in order. */
  static WorkOrders of(List<Instant> orders, List<Episode> episodes) {
    double[] leads =
        orders.stream()
            .flatMap(
                order ->
                    episodes.stream()
                        .filter(episode -> predicts(episode, order))
                        .limit(1)
                        .map(episode -> Duration.between(episode.start(), order)))
            .mapToDouble(lead -> lead.toHours() / 24.0)
            .toArray();
    long right =
        episodes.stream()
            .filter(episode -> orders.stream().anyMatch(order -> predicts(episode, order)))
            .count();
    return new WorkOrders(
        orders.size(), leads.length, episodes.size(), (int) right, Arrays.stream(leads).sum());
  }

  private static boolean predicts(Episode episode, Instant order) {
    return !episode.start().isAfter(order.minus(LATEST))
        && !episode.lastFlagged().isBefore(order.minus(EARLIEST));
  }

  WorkOrders plus(WorkOrders other) {
    return new WorkOrders(
        orders + other.orders,
        predicted + other.predicted,
        alerts + other.alerts,
        rightAlerts + other.rightAlerts,
        leadDays + other.leadDays);
  }

  double precision() {
    return (double) rightAlerts / alerts;
  }

  double recall() {
    return (double) predicted / orders;
  }

  double f(double beta) {
    return Tally.f(beta, precision(), recall());
  }
}
