package io.m2ad.control.alert;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.settings.Criticality;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.settings.SignalLimits;
import io.m2ad.lifecycle.diagnosis.ErrorTrend;
import io.m2ad.lifecycle.diagnosis.Labels;
import io.m2ad.lifecycle.diagnosis.Observation.Reading;
import io.m2ad.lifecycle.dropout.Trouble;
import io.m2ad.protocol.Alert;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An alert's priority, and what has set it. The size gives a first step. A trend, a warning limit
 * and the asset's criticality each move that by one, and a trip limit makes it urgent.
 */
record Rating(Priority priority, List<String> reasons) {
  /** Scores over their threshold. */
  private static final double MEDIUM_FROM = 2;

  private static final double HIGH_FROM = 4;

  private static final List<String> BLINDING =
      Stream.of(Trouble.Type.values()).filter(Trouble.Type::blinds).map(Fields::spelling).toList();

  /** Without {@code latest}, an anomaly is rated by its worst row. */
  static Rating of(Alert alert, Labels labels, Findings.@Nullable Latest latest) {
    List<String> reasons = new ArrayList<>();
    int steps;
    if (alert.problem() != null) {
      boolean blind = BLINDING.contains(alert.problem().type());
      steps = blind ? 1 : 0;
      reasons.add(blind ? "the asset is not being judged" : "only some signals are affected");
    } else {
      double level =
          latest == null || alert.peak().isAfter(latest.row().time())
              ? alert.severity()
              : latest.level();
      steps = level >= HIGH_FROM ? 2 : level >= MEDIUM_FROM ? 1 : 0;
      reasons.add(
          level > 1
              ? String.format(
                  Locale.ROOT,
                  "the score has reached %.1f times its threshold",
                  Math.floor(10 * level) / 10)
              : "the score is back under its threshold");
      if (latest != null && level > 1 && worsens(alert, latest)) {
        steps++;
        reasons.add("it is getting worse");
      }
    }
    Criticality criticality = labels.definition().criticality();
    if (criticality != Criticality.MEDIUM) {
      steps += criticality == Criticality.HIGH ? 1 : -1;
      reasons.add("the asset's criticality is " + Fields.spelling(criticality));
    }
    Optional<String> trip = passed(alert, labels, latest, true);
    Optional<String> warning = passed(alert, labels, latest, false);
    trip.or(() -> warning).ifPresent(reasons::add);
    return new Rating(
        trip.isPresent()
            ? Priority.URGENT
            : Priority.of(warning.isPresent() ? Math.max(0, steps) + 1 : steps),
        List.copyOf(reasons));
  }

  private static boolean worsens(Alert alert, Findings.Latest latest) {
    ErrorTrend trend = latest.trueTrend();
    return trend != null
        && trend.widens(
            requireNonNull(latest.row().sensors().get(alert.topSensors().get(0).signal())).error());
  }

  /** The first of its top sensors that is at or past a limit of one kind, in words. */
  private static Optional<String> passed(
      Alert alert, Labels labels, Findings.@Nullable Latest latest, boolean trip) {
    // At a stop, pressures and speeds are under their lower limits by right.
    boolean stopped =
        latest == null
            && alert.onset() != null
            && Stream.of("stopped", "starting")
                .anyMatch(mode -> mode.equals(requireNonNull(alert.onset()).mode()));
    for (Alert.Sensor sensor : alert.topSensors()) {
      String signal = sensor.signal();
      Reading now = latest == null ? null : latest.row().sensors().get(signal);
      double value = now == null ? sensor.observed() : now.observed();
      SignalLimits limits = labels.definition().signal(signal).description().limits();
      Double above = trip ? limits.tripAbove() : limits.warningAbove();
      Double below = trip ? limits.tripBelow() : limits.warningBelow();
      Double limit =
          above != null && value >= above
              ? above
              : below != null && value <= below && !stopped ? below : null;
      if (limit != null) {
        return Optional.of(
            "%s, at %s, has reached its %s limit of %s"
                .formatted(
                    labels.name(signal),
                    labels.value(signal, value, limit),
                    trip ? "trip" : "warning",
                    labels.value(signal, limit, value)));
      }
    }
    return Optional.empty();
  }
}
