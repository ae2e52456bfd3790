package io.m2ad.control.alert;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.SignalCatalog;
import io.m2ad.control.platform.store.Database;
import io.m2ad.lifecycle.recognition.FaultPattern;
import jakarta.inject.Singleton;

/** Keeps each anomaly's pattern, by the alert's serial number. */
@Singleton
public final class FaultPatterns {
  private final Database db;
  private final SignalCatalog signalCatalog;

  FaultPatterns(Database db, SignalCatalog signalCatalog) {
    this.db = db;
    this.signalCatalog = signalCatalog;
  }

  public FaultPattern of(Asset asset, long serial) {
    return db.select("SELECT stages FROM fault_patterns WHERE alert_serial = ?", serial)
        .map((row, context) -> row.getBytes("stages"))
        .findOne()
        .map(packed -> PackedPattern.unpack(packed, signalCatalog.of(asset)))
        .orElse(FaultPattern.EMPTY);
  }

  /** The asset must be locked. */
  public void put(Asset asset, long serial, FaultPattern pattern) {
    db.execute(
        "INSERT INTO fault_patterns (alert_serial, stages) VALUES (?, ?) ON CONFLICT (alert_serial)"
            + " DO UPDATE SET stages = excluded.stages",
        serial,
        PackedPattern.pack(pattern, signalCatalog.of(asset)));
  }
}
