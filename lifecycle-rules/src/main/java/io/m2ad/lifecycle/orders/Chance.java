package io.m2ad.lifecycle.orders;

import io.m2ad.core.series.TimeRange;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * What the same alerts would score if the work orders had nothing to do with them: if each fell at
 * any time at which its asset was watched. So it holds both how long the alerts fire and how they
 * are spread.
 *
 * @param ofEachOrder the probability that it is found
 * @param rightAlerts how many are right, on average
 */
public record Chance(List<Double> ofEachOrder, double rightAlerts) {
  public static final Chance NONE = new Chance(List.of(), 0);

  /**
   * For one asset.
   *
   * @param watched the spans of its scored rows
   * @param span that in which work orders are taken
   */
  public static Chance of(
      Protocol protocol,
      int orders,
      List<TimeRange> alerts,
      List<TimeRange> watched,
      TimeRange span) {
    // Only where an alert could count at all, so that one which is always on finds every order.
    Times possible =
        protocol
            .ordersFoundBy(watched)
            .and(
                Times.of(
                    watched.stream()
                        .map(rows -> new TimeRange(rows.from(), rows.to().plus(Protocol.EARLIEST)))
                        .toList()))
            .and(Times.of(List.of(span)));
    ToDoubleFunction<List<TimeRange>> finds =
        some ->
            possible.seconds() == 0
                ? 1
                : (double) protocol.ordersFoundBy(some).and(possible).seconds()
                    / possible.seconds();
    return new Chance(
        Collections.nCopies(orders, alerts.isEmpty() ? 0 : finds.applyAsDouble(alerts)),
        alerts.stream()
            .mapToDouble(alert -> 1 - Math.pow(1 - finds.applyAsDouble(List.of(alert)), orders))
            .sum());
  }

  public Chance plus(Chance other) {
    return new Chance(
        Stream.concat(ofEachOrder.stream(), other.ofEachOrder.stream()).toList(),
        rightAlerts + other.rightAlerts);
  }

  /** How many work orders are found, on average. */
  public double found() {
    return ofEachOrder.stream().mapToDouble(Double::doubleValue).sum();
  }

  /** The probability that so many work orders are found, or more. */
  public double ofAtLeast(int found) {
    // The last place gathers all counts from there on.
    double[] ofCount = new double[found + 1];
    ofCount[0] = 1;
    for (double next : ofEachOrder) {
      for (int count = found - 1; count >= 0; count--) {
        ofCount[count + 1] += next * ofCount[count];
        ofCount[count] *= 1 - next;
      }
    }
    return Math.min(1, ofCount[found]);
  }
}
