package io.m2ad.control.alert;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.io.Words;
import io.m2ad.lifecycle.diagnosis.ErrorTrend;
import io.m2ad.lifecycle.diagnosis.Labels;
import io.m2ad.lifecycle.diagnosis.Observation.Reading;
import io.m2ad.protocol.Alert;
import java.time.Duration;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Says what an alert is about, in one sentence that claims no more than its rows show. */
final class Sentences {
  private Sentences() {}

  static String of(Alert alert, Labels labels, @Nullable Findings findings) {
    if (alert.problem() != null) {
      return ofProblem(alert.problem(), labels);
    }
    if (alert.topSensors().isEmpty()) {
      return "The score was %s times its threshold at its worst."
          .formatted(Words.number(alert.severity()));
    }
    Alert.Sensor worst = worstOf(alert, findings);
    Findings.Latest latest = findings == null || alert.end() != null ? null : findings.latest();
    Reading now =
        latest == null ? null : requireNonNull(latest.row().sensors().get(worst.signal()));
    // A forecast follows the sensor, so its later errors say nothing of the fault.
    if (latest == null || now == null || now.band() == 0) {
      return ofPeak(
          alert,
          worst,
          labels,
          alert.end() == null && (findings == null || !findings.asOf().isAfter(alert.peak())));
    }
    boolean present = latest.since() == Findings.Since.NOTHING;
    String subject = labels.name(worst.signal()) + (present ? " is " : " was ");
    String when =
        switch (latest.since()) {
          case NOTHING -> "";
          case REST -> " when the machine last ran";
          case SILENCE -> " when it was last read";
        };
    if (Math.abs(now.error()) <= now.band()) {
      return "%swithin its normal band%s; at the alert's worst it was %s."
          .formatted(subject, when, gap(worst, labels, ""));
    }
    String load = present && latest.underLoad() ? " at this load" : "";
    return subject
        + gap(worst.signal(), now.observed(), now.expected(), labels, load)
        + when
        + course(latest, now, present)
        + ".";
  }

  /** A score rests on several rows, so its peak may come when the sensor is already back. */
  private static Alert.Sensor worstOf(Alert alert, @Nullable Findings findings) {
    Alert.Sensor peak = alert.topSensors().get(0);
    Reading furthest =
        findings == null || findings.latest() == null ? null : findings.latest().furthest();
    return furthest != null
            && Math.abs(furthest.error()) > 2 * Math.abs(peak.observed() - peak.expected())
        ? new Alert.Sensor(
            peak.signal(), peak.system(), peak.share(), furthest.observed(), furthest.expected())
        : peak;
  }

  private static String ofProblem(Alert.DataProblem problem, Labels labels) {
    String detail = problem.detail() + (problem.detail().endsWith(".") ? "" : ".");
    if (problem.signals().stream().anyMatch(signal -> !labels.name(signal).equals(signal))) {
      return Words.few(problem.signals().stream().map(labels::name).toList()) + ": " + detail;
    }
    // A signal's name keeps its letter case.
    return problem.signals().stream().anyMatch(detail::startsWith)
        ? detail
        : detail.substring(0, 1).toUpperCase(Locale.ROOT) + detail.substring(1);
  }

  private static String ofPeak(Alert alert, Alert.Sensor worst, Labels labels, boolean present) {
    // Only the first row's mode is known.
    String mode =
        alert.onset() == null || !alert.peak().equals(alert.start()) ? null : alert.onset().mode();
    String verb = present ? "is" : "was";
    return "%s %s %s%s%s."
        .formatted(
            labels.name(worst.signal()),
            verb,
            gap(
                worst,
                labels,
                present && mode != null && mode.endsWith("-load") ? " at this load" : ""),
            present ? "" : " at its worst",
            "stopped".equals(mode) || "starting".equals(mode)
                ? ", while the machine %s %s".formatted(verb, mode)
                : "");
  }

  private static String gap(Alert.Sensor sensor, Labels labels, String load) {
    return gap(sensor.signal(), sensor.observed(), sensor.expected(), labels, load);
  }

  /** A number with no unit says little, and so comes with both values. */
  private static String gap(
      String signal, double observed, double expected, Labels labels, String load) {
    if (observed == expected) {
      return "at its expected value and still behind the high score";
    }
    return "%s %s expected%s%s"
        .formatted(
            labels.distance(signal, observed - expected),
            observed > expected ? "above" : "below",
            load,
            labels.unit(signal) != null
                ? ""
                : " (%s against %s)"
                    .formatted(Words.number(observed, expected), Words.number(expected, observed)));
  }

  private static String course(Findings.Latest latest, Reading now, boolean present) {
    ErrorTrend trend = latest.trueTrend();
    if (trend == null) {
      return "";
    }
    String how =
        trend.way() == ErrorTrend.Way.STEADY
            ? "stayed there"
            : !trend.widens(now.error())
                ? "been coming back"
                : now.error() > 0 ? "risen" : "fallen";
    return ", and %s %s for %s"
        .formatted(
            present ? "has" : "had",
            how,
            length(Duration.between(trend.since(), latest.row().time())));
  }

  private static String length(Duration time) {
    if (time.toDays() >= 2) {
      return Words.counted(Math.round(time.toHours() / 24.0), "day");
    }
    if (time.toHours() >= 2) {
      return Words.counted(Math.round(time.toMinutes() / 60.0), "hour");
    }
    return time.toMinutes() >= 2
        ? Words.counted(time.toMinutes(), "minute")
        : Words.counted(time.toSeconds(), "second");
  }
}
