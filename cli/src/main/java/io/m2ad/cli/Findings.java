package io.m2ad.cli;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.baseline.Level;
import io.m2ad.core.model.Episode;
import io.m2ad.core.model.Score;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.Alert;

/** Words what {@code m2ad detect} found, one line each. */
final class Findings {
  private Findings() {}

  static String alert(Episode episode) {
    Score peak = episode.peak();
    String state =
        !episode.resolved()
            ? Alert.FIRING
            : episode.reason() == Episode.Reason.RECOVERED
                ? Alert.RESOLVED
                : Alert.RESOLVED + " by " + Fields.spelling(requireNonNull(episode.reason()));
    return Words.alert(
        "%s to %s, %s".formatted(episode.start(), episode.lastFlagged(), state),
        peak.score(),
        peak.threshold(),
        peak.topSensors().stream()
            .map(
                sensor ->
                    new Alert.Sensor(
                        sensor.signal(),
                        sensor.system(),
                        sensor.share(),
                        sensor.observed(),
                        sensor.expected())));
  }

  static String levelChange(String signal, Level level) {
    return "shifted %s, taken as normal at %s: offset %s, errors up to %s times those in training"
        .formatted(
            signal, level.changed(), Words.number(level.offset()), Words.number(level.tolerance()));
  }
}
