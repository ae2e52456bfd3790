package io.m2ad.control.models;

import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.store.Columns;
import io.m2ad.core.calibration.Calibration;
import io.m2ad.core.io.Sha256;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.ModelFile;
import io.m2ad.protocol.CalibrationPush;
import io.m2ad.protocol.ModelPush;
import io.m2ad.protocol.ModelRef;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jdbi.v3.core.Handle;

/** The stored models. A version is also the sequence number of its push. */
public record ModelTable(Handle db) {
  /**
   * Stores the asset's next version, to take effect after its history and the rows scored so far.
   */
  public int add(Asset asset, Model model, Instant now) {
    byte[] file = ModelFile.encode(model);
    ModelRef ref =
        new ModelRef(Objects.requireNonNullElse(asset.intendedVersion(), 0) + 1, Sha256.hex(file));
    Instant effectiveFrom =
        asset
            .interval()
            .next(
                Collections.max(
                    List.of(
                        model.manifest().historyEnd(),
                        Objects.requireNonNullElse(asset.lastScored(), Instant.MIN))));
    Calibration own = model.calibration();
    CalibrationPush calibration =
        new CalibrationPush(
            ref.version(),
            ref,
            effectiveFrom,
            own.weights(),
            own.gamma().shape(),
            own.gamma().scale(),
            own.significance());
    db.execute(
        "INSERT INTO models (asset_id, version, sha256, effective_from, summary, calibration, file)"
            + " VALUES (?, ?, ?, ?, ?, ?, ?)",
        asset.key(),
        ref.version(),
        ref.sha256(),
        effectiveFrom.getEpochSecond(),
        Columns.toJson(ModelSummary.of(ref, model, effectiveFrom, now)),
        Columns.toJson(calibration),
        file);
    return ref.version();
  }

  /** Whether this is one of the asset's models; a job may hold one from an earlier database. */
  public boolean has(Asset asset, ModelRef ref) {
    return db.select(
            "SELECT 1 FROM models WHERE asset_id = ? AND version = ? AND sha256 = ?",
            asset.key(),
            ref.version(),
            ref.sha256())
        .mapTo(Integer.class)
        .findOne()
        .isPresent();
  }

  public Optional<Instant> effectiveFrom(Asset asset, int version) {
    return db.select(
            "SELECT effective_from FROM models WHERE asset_id = ? AND version = ?",
            asset.key(),
            version)
        .map((row, context) -> Columns.rowTime(row, "effective_from"))
        .findOne();
  }

  Optional<CalibrationPush> calibration(Asset asset, int version) {
    return db.select(
            "SELECT calibration FROM models WHERE asset_id = ? AND version = ?",
            asset.key(),
            version)
        .map(
            (row, context) ->
                Columns.fromJson(row, "calibration", new TypeReference<CalibrationPush>() {}))
        .findOne();
  }

  Optional<ModelPush> push(Asset asset, int version) {
    return db.select(
            "SELECT sha256, effective_from, file FROM models WHERE asset_id = ? AND version = ?",
            asset.key(),
            version)
        .map(
            (row, context) ->
                new ModelPush(
                    version,
                    new ModelRef(version, row.getString("sha256")),
                    Columns.rowTime(row, "effective_from"),
                    row.getBytes("file")))
        .findOne();
  }

  List<ModelSummary> after(Asset asset, long version, int most) {
    return db.select(
            "SELECT summary FROM models WHERE asset_id = ? AND version > ? ORDER BY version LIMIT"
                + " ?",
            asset.key(),
            version,
            most)
        .map(
            (row, context) ->
                Columns.fromJson(row, "summary", new TypeReference<ModelSummary>() {}))
        .list();
  }
}
