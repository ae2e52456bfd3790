package io.m2ad.control.model;

import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.events.Edit;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.core.io.Sha256;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.ModelFile;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.settings.Preset;
import io.m2ad.lifecycle.dropout.Habits;
import io.m2ad.lifecycle.retraining.Cause;
import io.m2ad.lifecycle.retraining.Comparison;
import io.m2ad.lifecycle.retraining.Regime;
import io.m2ad.lifecycle.retraining.Version;
import io.m2ad.protocol.ModelRef;
import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jdbi.v3.core.mapper.RowMapper;
import org.jspecify.annotations.Nullable;

/** The stored models. All versions are kept. */
@Singleton
public final class Models {
  private static final String ALL_BUT_THE_FILE =
      "version, state, reason, cause, regime, comparison, summary";

  private final Database db;
  private final Changes changes;
  private final Trainings trainings;

  /** One version, with why it is in its state. */
  public record Stored(Version version, String reason, ModelSummary summary) {}

  public Models(Database db, Changes changes, Trainings trainings) {
    this.db = db;
    this.changes = changes;
    this.trainings = trainings;
  }

  /** Stores the asset's next version, as a candidate. */
  public int add(
      Asset asset,
      Training training,
      Model model,
      Habits habits,
      @Nullable Comparison comparison,
      Instant now) {
    byte[] file = ModelFile.encode(model);
    ModelRef ref =
        new ModelRef(
            db.select(
                    "SELECT COALESCE(MAX(version), 0) + 1 FROM models WHERE asset_id = ?",
                    asset.key())
                .mapTo(Integer.class)
                .one(),
            Sha256.hex(file));
    db.execute(
        """
        INSERT INTO models (asset_id, version, sha256, state, reason, cause, regime, comparison, summary, habits, file, has_estimator)
        VALUES (?, ?, ?, 'candidate', 'it has just been trained', ?, ?, ?, ?, ?, ?, ?)
        """,
        asset.key(),
        ref.version(),
        ref.sha256(),
        Fields.spelling(training.order().cause()),
        Columns.toJson(training.order().regime()),
        comparison == null ? null : Columns.toJson(comparison),
        Columns.toJson(ModelSummary.of(ref, model, training.id(), now)),
        Columns.toJson(habits),
        file,
        model.estimator().isPresent());
    return ref.version();
  }

  public void move(Asset asset, int version, Version.State state, String reason) {
    changes.record(
        Edit.ofField(
            "models/" + version,
            "state",
            Fields.spelling(version(asset, version).state()),
            Fields.spelling(state)));
    db.execute(
        "UPDATE models SET state = ?, reason = ? WHERE asset_id = ? AND version = ?",
        Fields.spelling(state),
        reason,
        asset.key(),
        version);
    if (state == Version.State.PROPOSED) {
      changes.record(new ModelEvent.Proposed(asset.id(), version, reason));
    }
  }

  public Optional<Version> find(Asset asset, int version) {
    return column(ALL_BUT_THE_FILE, asset, version, (row, context) -> versionOf(row));
  }

  public Version version(Asset asset, int version) {
    return find(asset, version).orElseThrow();
  }

  /** Oldest first. */
  public List<Version> undecided(Asset asset) {
    return db.select(
            "SELECT "
                + ALL_BUT_THE_FILE
                + " FROM models WHERE asset_id = ? AND state IN ('candidate', 'proposed') ORDER BY"
                + " version",
            asset.key())
        .map((row, context) -> versionOf(row))
        .list();
  }

  public Model model(Asset asset, int version) {
    return ModelFile.decode(file(asset, version).orElseThrow());
  }

  /** Whether it is of release 0.1.0, and would have an estimator if it were trained now. */
  public boolean lacksEstimator(Asset asset, int version) {
    return column("has_estimator", asset, version, (row, context) -> !row.getBoolean(1))
            .orElse(false)
        && trainings
            .find(asset, summary(asset, version).training())
            .filter(training -> training.order().definition().preset() == Preset.PAPER)
            .isEmpty();
  }

  public ModelSummary summary(Asset asset, int version) {
    return column(
            "summary",
            asset,
            version,
            (row, context) ->
                Columns.fromJson(row, "summary", new TypeReference<ModelSummary>() {}))
        .orElseThrow();
  }

  /** The siblings that the model in use is borrowed from; none if it has its own, or none. */
  public List<String> borrowedFrom(Asset asset) {
    Integer version = asset.intendedVersion();
    return version != null && isBorrowed(asset, version)
        ? summary(asset, version).borrowedFrom()
        : List.of();
  }

  public boolean isBorrowed(Asset asset, int version) {
    return find(asset, version).filter(found -> found.cause() == Cause.BORROWED).isPresent();
  }

  public Habits habits(Asset asset, int version) {
    return column(
            "habits",
            asset,
            version,
            (row, context) -> Columns.fromJson(row, "habits", new TypeReference<Habits>() {}))
        .orElseThrow();
  }

  public ModelRef ref(Asset asset, int version) {
    return column(
            "sha256",
            asset,
            version,
            (row, context) -> new ModelRef(version, row.getString("sha256")))
        .orElseThrow();
  }

  public Optional<byte[]> file(Asset asset, int version) {
    return column("file", asset, version, (row, context) -> row.getBytes("file"));
  }

  /** Oldest first. */
  public List<Stored> after(Asset asset, long version, int most) {
    return db.select(
            "SELECT "
                + ALL_BUT_THE_FILE
                + " FROM models WHERE asset_id = ? AND version > ? ORDER BY version LIMIT ?",
            asset.key(),
            version,
            most)
        .map(
            (row, context) ->
                new Stored(
                    versionOf(row),
                    row.getString("reason"),
                    Columns.fromJson(row, "summary", new TypeReference<ModelSummary>() {})))
        .list();
  }

  /**
   * All versions of these assets, by each one's key. A job may hold one from an earlier database.
   */
  public Map<Long, Set<ModelRef>> refsOfEach(List<Long> keys) {
    return keys.isEmpty()
        ? Map.of()
        : db.select(
                "SELECT asset_id, version, sha256 FROM models WHERE asset_id IN "
                    + Columns.marks(keys.size()),
                keys.toArray())
            .map(
                (row, context) ->
                    Map.entry(row.getLong(1), new ModelRef(row.getInt(2), row.getString(3))))
            .collect(
                Collectors.groupingBy(
                    Map.Entry::getKey,
                    Collectors.mapping(Map.Entry::getValue, Collectors.toSet())));
  }

  /** Refuses a version that the asset does not have. */
  public Version get(Asset asset, int version) {
    return find(asset, version).orElseThrow(() -> unknown(version));
  }

  /** Whether a correction of the history has left it unfit for the stored rows. */
  public boolean isWithdrawn(Asset asset, int version) {
    return db.select(
            "SELECT 1 FROM trainings WHERE asset_id = ? AND model_version = ? AND outdated",
            asset.key(),
            version)
        .mapTo(Integer.class)
        .findFirst()
        .isPresent();
  }

  /** Refuses a version that the asset does not have, or that is withdrawn. */
  public Version usable(Asset asset, int version) {
    if (isWithdrawn(asset, version)) {
      throw ApiException.conflict(
          "model-withdrawn",
          "model %d was trained before the history of %s was corrected, and does not fit its rows; train a new one"
              .formatted(version, asset.id().asset()));
    }
    return get(asset, version);
  }

  public static ApiException unknown(int version) {
    return ApiException.notFound("the asset has no model " + version);
  }

  /** Refuses an asset that has none. */
  public static int inUse(Asset asset) {
    return Optional.ofNullable(asset.intendedVersion())
        .orElseThrow(() -> ApiException.conflict("no-model", "the asset has no model yet"));
  }

  private static Version versionOf(ResultSet row) throws SQLException {
    return new Version(
        row.getInt("version"),
        Columns.constant(row.getString("state"), Version.State.class),
        Columns.constant(row.getString("cause"), Cause.class),
        Columns.fromJson(row, "regime", new TypeReference<Regime>() {}),
        row.getString("comparison") == null
            ? null
            : Columns.fromJson(row, "comparison", new TypeReference<Comparison>() {}));
  }

  private <T> Optional<T> column(String columns, Asset asset, int version, RowMapper<T> mapper) {
    return db.select(
            "SELECT " + columns + " FROM models WHERE asset_id = ? AND version = ?",
            asset.key(),
            version)
        .map(mapper)
        .findOne();
  }
}
