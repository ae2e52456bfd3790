package io.m2ad.control.backtests;

import io.m2ad.core.baseline.Level;
import io.m2ad.core.model.Episode;
import io.m2ad.core.model.Score;
import io.m2ad.core.model.SensorScore;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.ScoredRow;
import java.util.LinkedHashMap;
import java.util.Map;

/** Words a back-test's results as the job would have. */
final class Messages {
  private Messages() {}

  static ScoredRow backTested(AssetId asset, Score score, int version) {
    Map<String, ScoredRow.Sensor> sensors = new LinkedHashMap<>();
    for (SensorScore part : score.sensors()) {
      Level level = part.level();
      sensors.put(
          part.signal(),
          new ScoredRow.Sensor(
              part.observed(),
              part.expected(),
              part.error(),
              level.offset(),
              level.tolerance(),
              part.share()));
    }
    return new ScoredRow(
        asset.site(),
        asset.asset(),
        score.time(),
        score.score(),
        score.threshold(),
        score.pValue(),
        score.anomalous(),
        version,
        null,
        true,
        sensors);
  }

  static Alert alert(AssetId asset, Episode episode, int version) {
    Score peak = episode.peak();
    Alert firing =
        new Alert(
            Alert.idOf(asset, episode.start()),
            asset.site(),
            asset.asset(),
            Alert.ANOMALY,
            Alert.FIRING,
            episode.reason() == null ? null : Fields.spelling(episode.reason()),
            episode.start(),
            null,
            peak.time(),
            peak.score(),
            peak.threshold(),
            peak.pValue(),
            version,
            peak.topSensors().stream()
                .map(
                    top ->
                        new Alert.Sensor(
                            top.signal(),
                            top.system(),
                            top.share(),
                            top.observed(),
                            top.expected()))
                .toList(),
            null);
    return episode.resolved() ? firing.resolvedAt(episode.lastFlagged()) : firing;
  }
}
