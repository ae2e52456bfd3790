package io.m2ad.control.model;

import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.core.calibration.Calibration;
import io.m2ad.core.model.Model;
import io.m2ad.lifecycle.retraining.Version;
import io.m2ad.protocol.CalibrationPush;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Which model and which calibration are in force from which row on. */
@Singleton
public final class Activations {
  private final Database db;
  private final Changes changes;
  private final Assets assets;
  private final Models models;
  private final Shifts shifts;

  public Activations(Database db, Changes changes, Assets assets, Models models, Shifts shifts) {
    this.db = db;
    this.changes = changes;
    this.assets = assets;
    this.models = models;
    this.shifts = shifts;
  }

  /**
   * Puts a model to use, from the row after its history and the rows scored so far. The shift whose
   * levels it has learnt is closed.
   */
  public void activate(Asset asset, int version, String reason, Instant now) {
    Model model = models.model(asset, version);
    Instant from = nextRow(asset, model.manifest().historyEnd());
    db.execute(
        "INSERT INTO activations (asset_id, sequence, version, effective_from, created_at) VALUES"
            + " (?, ?, ?, ?, ?)",
        asset.key(),
        current(asset).map(Activation::sequence).orElse(0L) + 1,
        version,
        from.getEpochSecond(),
        now.toEpochMilli());
    if (asset.intendedVersion() != null) {
      models.move(
          asset,
          asset.intendedVersion(),
          Version.State.RETIRED,
          "model %d has taken its place".formatted(version));
    }
    models.move(asset, version, Version.State.IN_USE, reason);
    assets.intend(asset, version);
    calibrate(asset, model.calibration());
    shifts
        .open(asset)
        .flatMap(open -> models.version(asset, version).shiftLearnt(open, from, asset.interval()))
        .ifPresent(learnt -> shifts.put(asset, learnt));
  }

  /** Gives the model in use other weights or another threshold, from the next row on. */
  public void calibrate(Asset asset, Calibration calibration) {
    Activation activation = current(asset).orElseThrow();
    CalibrationPush push =
        new CalibrationPush(
            calibration(asset).map(CalibrationPush::sequence).orElse(0L) + 1,
            models.ref(asset, activation.version()),
            nextRow(asset, activation.effectiveFrom().minusSeconds(1)),
            calibration.weights(),
            calibration.gamma().shape(),
            calibration.gamma().scale(),
            calibration.significance());
    db.execute(
        "INSERT INTO calibrations (asset_id, sequence, version, effective_from, message) VALUES (?,"
            + " ?, ?, ?, ?)",
        asset.key(),
        push.sequence(),
        activation.version(),
        push.effectiveFrom().getEpochSecond(),
        Columns.toJson(push));
    changes.record(new ModelEvent.ScoringChanged(asset.id()));
  }

  public Optional<Activation> current(Asset asset) {
    return where("asset_id = ? ORDER BY sequence DESC LIMIT 1", asset.key()).stream().findFirst();
  }

  /** Oldest first. */
  public List<Activation> all(Asset asset) {
    return where("asset_id = ? ORDER BY sequence", asset.key());
  }

  /**
   * The version that was in use before the present one came. One that was left by going back to an
   * earlier version is discarded, and does not count.
   */
  public Optional<Integer> before(Asset asset) {
    List<Integer> line = new ArrayList<>();
    for (Activation activation : all(asset)) {
      int again = line.indexOf(activation.version());
      if (again >= 0) {
        line.subList(again, line.size()).clear();
      }
      line.add(activation.version());
    }
    return line.size() < 2 ? Optional.empty() : Optional.of(line.get(line.size() - 2));
  }

  /** The newest one. */
  public Optional<CalibrationPush> calibration(Asset asset) {
    return calibrations("asset_id = ? ORDER BY sequence DESC LIMIT 1", asset.key()).stream()
        .findFirst();
  }

  /** Oldest first. */
  public List<CalibrationPush> calibrationsAfter(Asset asset, long sequence) {
    return calibrations("asset_id = ? AND sequence > ? ORDER BY sequence", asset.key(), sequence);
  }

  /** A model's own calibration, changed as it was at a row. */
  public Calibration calibrationAt(Asset asset, int version, Model model, Instant row) {
    return calibrations(
            "asset_id = ? AND version = ? AND effective_from <= ? ORDER BY sequence DESC LIMIT 1",
            asset.key(),
            version,
            row.getEpochSecond())
        .stream()
        .findFirst()
        .map(
            push ->
                model
                    .calibration()
                    .with(push.weights(), push.shape(), push.scale(), push.significance()))
        .orElse(model.calibration());
  }

  private static Instant nextRow(Asset asset, Instant atLeastAfter) {
    return asset
        .interval()
        .next(
            Collections.max(
                List.of(
                    atLeastAfter, Objects.requireNonNullElse(asset.lastScored(), Instant.MIN))));
  }

  private List<CalibrationPush> calibrations(String condition, Object... values) {
    return db.select("SELECT message FROM calibrations WHERE " + condition, values)
        .map(
            (row, context) ->
                Columns.fromJson(row, "message", new TypeReference<CalibrationPush>() {}))
        .list();
  }

  private List<Activation> where(String condition, Object... values) {
    return db.select("SELECT * FROM activations WHERE " + condition, values)
        .map(
            (row, context) ->
                new Activation(
                    row.getLong("sequence"),
                    row.getInt("version"),
                    Columns.rowTime(row, "effective_from"),
                    Instant.ofEpochMilli(row.getLong("created_at"))))
        .list();
  }
}
