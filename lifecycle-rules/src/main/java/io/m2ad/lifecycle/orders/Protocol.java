package io.m2ad.lifecycle.orders;

import io.m2ad.core.series.TimeRange;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;

/**
 * When an alert counts for a work order, as in the M2AD paper: if it is firing at some time in a
 * span.
 */
public enum Protocol {
  /** From 7 days to 1 day before the work order. */
  PREDICTIVE(Duration.ofDays(-1)),
  /** From 7 days before it to 1 day after, as many work orders have only a date. */
  DETECTION(Duration.ofDays(1));

  public static final Duration EARLIEST = Duration.ofDays(7);

  private final Duration latest;

  Protocol(Duration latest) {
    this.latest = latest;
  }

  /** For one asset, whose alerts are in order. */
  public Matches match(List<Instant> orders, List<TimeRange> alerts) {
    double[] leads =
        orders.stream()
            .flatMap(
                order ->
                    alerts.stream()
                        .filter(alert -> counts(alert, order))
                        .limit(1)
                        .map(alert -> Duration.between(alert.from(), order)))
            .mapToDouble(lead -> lead.toSeconds() / 86_400.0)
            .toArray();
    long right =
        alerts.stream()
            .filter(alert -> orders.stream().anyMatch(order -> counts(alert, order)))
            .count();
    return new Matches(
        orders.size(), leads.length, alerts.size(), (int) right, Arrays.stream(leads).sum());
  }

  /** The times of all work orders for which one of these alerts would count. */
  Times ordersFoundBy(List<TimeRange> alerts) {
    return Times.of(
        alerts.stream()
            .map(alert -> new TimeRange(alert.from().minus(latest), alert.to().plus(EARLIEST)))
            .toList());
  }

  private boolean counts(TimeRange alert, Instant order) {
    return alert.overlaps(new TimeRange(order.minus(EARLIEST), order.plus(latest).plusSeconds(1)));
  }
}
