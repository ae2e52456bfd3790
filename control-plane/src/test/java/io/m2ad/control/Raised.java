package io.m2ad.control;

import io.m2ad.control.alert.Alerts;
import io.m2ad.control.asset.Assets;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import java.time.Instant;
import java.util.List;

/** Stores an asset's anomalies as if the job had sent them, and shows the console's pages. */
record Raised(Calls asset, Assets assets, Alerts alerts) {
  /** Its threshold is 10. A higher score has a later worst row. */
  Alert anomaly(Instant start, int score, String signal) {
    AssetId id = asset.asset();
    return store(
        new Alert(
            Alert.idOf(id, start),
            id.site(),
            id.asset(),
            Alert.ANOMALY,
            Alert.FIRING,
            null,
            start,
            null,
            start.plusSeconds(score),
            score,
            10,
            0.0001,
            1,
            List.of(new Alert.Sensor(signal, "default", 1, 3, 2)),
            null));
  }

  Alert store(Alert alert) {
    return assets.change(
        asset.asset(),
        stored -> {
          alerts.merge(stored, alert, Instant.now());
          return alert;
        });
  }

  Calls callsOf(Alert alert) {
    return asset.below("/alerts/" + alert.id());
  }

  String page(String path) {
    return new Calls(asset.asset(), "", Surroundings.TOKEN)
        .get(path)
        .statusCode(200)
        .extract()
        .asString();
  }
}
