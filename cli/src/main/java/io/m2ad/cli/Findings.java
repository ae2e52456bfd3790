package io.m2ad.cli;

import io.m2ad.core.baseline.Change;
import io.m2ad.core.baseline.Level;
import io.m2ad.core.estimate.Conditions;
import io.m2ad.core.io.Words;
import io.m2ad.core.model.Episode;
import io.m2ad.core.model.Score;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Words what was found, one line each. */
final class Findings {
  /** A file belongs to no site. */
  static final AssetId NO_ASSET = new AssetId("", "");

  private Findings() {}

  static Alert alertOf(Episode episode) {
    return Alert.of(NO_ASSET, episode, 0);
  }

  /** By its worst row alone. */
  static String alert(Episode episode) {
    Alert alert = alertOf(episode);
    return alert(span(episode), alert);
  }

  /** By what was known when it fired, and then by its worst row if that is another. */
  static List<String> alertFromOnset(Episode episode) {
    Alert alert = alertOf(episode);
    Alert.Onset onset = alert.onset();
    if (onset == null || alert.peak().equals(alert.start())) {
      return List.of(alert(episode));
    }
    Score first = episode.onset();
    return List.of(
        "alert %s, %s"
            .formatted(span(episode), row(first.score(), first.threshold(), onset.sensors())),
        "  worst row %s, %s"
            .formatted(alert.peak(), row(alert.score(), alert.threshold(), alert.topSensors())));
  }

  /** One that a running system has published. */
  static String published(Alert alert) {
    String name = alert.assetId().toString();
    if (alert.problem() != null) {
      return alert.end() == null
          ? "alert %s %s: %s".formatted(name, alert.kind(), alert.problem().detail())
          : "resolved %s %s, from %s to %s"
              .formatted(name, alert.problem().type(), alert.start(), alert.end());
    }
    return alert.state().equals(Alert.FIRING)
        ? alert(name + " firing since " + alert.start(), alert)
        : "resolved %s (%s), flagged from %s to %s"
            .formatted(name, alert.reason(), alert.start(), alert.end());
  }

  private static String span(Episode episode) {
    Alert alert = alertOf(episode);
    return "%s to %s, %s"
        .formatted(
            episode.start(),
            episode.lastFlagged(),
            alert.reason() == null || alert.reason().equals(Alert.RECOVERED)
                ? alert.state()
                : alert.state() + " by " + alert.reason());
  }

  private static String alert(String what, Alert alert) {
    return "alert %s, %s"
        .formatted(what, row(alert.score(), alert.threshold(), alert.topSensors()));
  }

  private static String row(double score, double threshold, List<Alert.Sensor> sensors) {
    return "score %s over threshold %s: %s"
        .formatted(
            Words.number(score),
            Words.number(threshold),
            sensors.stream().map(Findings::sensor).collect(Collectors.joining("; ")));
  }

  private static String sensor(Alert.Sensor sensor) {
    return String.format(
        Locale.ROOT,
        "%s %.0f%% (%s, expected %s%s)",
        sensor.signal(),
        100 * sensor.share(),
        Words.number(sensor.observed(), sensor.expected()),
        Words.number(sensor.expected(), sensor.observed()),
        sensor.detail() == null ? "" : ", " + sensor.detail());
  }

  static String mode(Conditions.Mode mode) {
    return Fields.spelling(mode).replace('-', ' ');
  }

  /** One line for each sensor that is on the watch list, has a level change, or both. */
  static List<String> changes(List<Change> watchList, Map<String, Level> levelChanges) {
    Map<String, String> lines = new LinkedHashMap<>();
    levelChanges.forEach((signal, level) -> lines.put(signal, levelChange(signal, level)));
    for (Change change : watchList) {
      String shifted = lines.get(change.signal());
      lines.put(
          change.signal(),
          shifted != null && change.course() == Change.Course.STEP
              ? shifted + "; on the watch list as a step since " + change.since()
              : watched(change));
    }
    return List.copyOf(lines.values());
  }

  private static String watched(Change change) {
    return "watch %s, %s since %s: reads %s %s expected; %s"
        .formatted(
            change.signal(),
            Fields.spelling(change.course()),
            change.since(),
            Words.number(Math.abs(change.size())),
            change.size() < 0 ? "below" : "above",
            change.takenAsNormal() ? "raises no alert at this level" : "not taken as normal");
  }

  private static String levelChange(String signal, Level level) {
    return "shifted %s, taken as normal at %s: offset %s, errors up to %s times those in training"
        .formatted(
            signal, level.changed(), Words.number(level.offset()), Words.number(level.tolerance()));
  }
}
