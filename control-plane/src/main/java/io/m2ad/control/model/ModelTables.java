package io.m2ad.control.model;

import static io.m2ad.control.platform.archive.ArchiveColumn.definition;
import static io.m2ad.control.platform.archive.ArchiveColumn.flag;
import static io.m2ad.control.platform.archive.ArchiveColumn.integer;
import static io.m2ad.control.platform.archive.ArchiveColumn.json;
import static io.m2ad.control.platform.archive.ArchiveColumn.moment;
import static io.m2ad.control.platform.archive.ArchiveColumn.number;
import static io.m2ad.control.platform.archive.ArchiveColumn.oneOf;
import static io.m2ad.control.platform.archive.ArchiveColumn.rowTime;
import static io.m2ad.control.platform.archive.ArchiveColumn.text;
import static io.m2ad.control.platform.archive.ArchiveColumn.whole;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.platform.archive.ArchiveTable;
import io.m2ad.control.platform.archive.Arrival;
import io.m2ad.control.platform.archive.Documents;
import io.m2ad.control.platform.archive.StoredLine;
import io.m2ad.control.platform.store.Database;
import io.m2ad.core.BadInputException;
import io.m2ad.core.io.Sha256;
import io.m2ad.core.model.ModelFile;
import io.m2ad.lifecycle.dropout.Habits;
import io.m2ad.lifecycle.dropout.SignalWatch;
import io.m2ad.lifecycle.journal.Shift;
import io.m2ad.lifecycle.retraining.Cause;
import io.m2ad.lifecycle.retraining.Comparison;
import io.m2ad.lifecycle.retraining.Regime;
import io.m2ad.lifecycle.retraining.Version;
import io.m2ad.protocol.CalibrationPush;
import io.m2ad.protocol.WatchEntry;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** How a site's archive has the models, and what the life cycle knows of each asset. */
@Singleton
public final class ModelTables {
  /**
   * One that is queued or running is left out; the life cycle asks again for those that it needs.
   */
  private static final ArchiveTable TRAININGS =
      ArchiveTable.of(
              "trainings",
              "id",
              oneOf("state", "succeeded", "failed"),
              oneOf("cause", Cause.values()),
              text("reason"),
              moment("requested_at"),
              moment("finished_at").optional(),
              integer("model_version").optional(),
              text("error").optional(),
              integer("row_count"),
              rowTime("to_time").named("to").optional(),
              rowTime("queued_time").optional(),
              integer("attempts"),
              number("progress"),
              flag("outdated"),
              json("left_out", new TypeReference<Map<String, Integer>>() {}),
              json("regime", new TypeReference<Regime>() {}),
              definition())
          .where("asset_id = ? AND state IN ('succeeded', 'failed')")
          .numbered("training");

  private static final ArchiveTable MODELS =
      ArchiveTable.of(
              "models",
              "version",
              integer("version"),
              oneOf("state", Version.State.values()),
              text("reason"),
              oneOf("cause", Cause.values()),
              text("sha256"),
              json("summary", new TypeReference<ModelSummary>() {}),
              json("regime", new TypeReference<Regime>() {}),
              json("comparison", new TypeReference<Comparison>() {}).optional(),
              json("habits", new TypeReference<Habits>() {}))
          .onExport(
              (line, owner) ->
                  renumberTraining(
                      line, key -> Objects.requireNonNullElse(owner.numberOf(TRAININGS, key), 0L)))
          .onImport(
              (line, arrival) ->
                  renumberTraining(
                      line, number -> number == 0 ? 0 : arrival.owner().keyOf(TRAININGS, number)))
          .onImport(ModelTables::addFile);

  public static final List<ArchiveTable> OF_AN_ASSET =
      List.of(
          TRAININGS,
          MODELS,
          ArchiveTable.of(
              "activations",
              "sequence",
              whole("sequence"),
              integer("version"),
              rowTime("effective_from"),
              moment("created_at")),
          ArchiveTable.of(
              "calibrations",
              "sequence",
              whole("sequence"),
              integer("version"),
              rowTime("effective_from"),
              json("message", new TypeReference<CalibrationPush>() {})),
          ArchiveTable.of(
              "shifts",
              "id",
              integer("id").named("shift"),
              json("record", new TypeReference<Shift>() {})),
          ArchiveTable.of(
              "stuck",
              "",
              text("signal"),
              rowTime("from_time").named("from"),
              rowTime("to_time").named("to").optional()),
          ArchiveTable.of(
              "watch_lists",
              "model_version",
              integer("model_version"),
              json("entries", new TypeReference<List<WatchEntry>>() {})),
          ArchiveTable.of(
              "watch_records", "asset_id", json("record", new TypeReference<WatchRecord>() {})),
          ArchiveTable.of(
              "reviews",
              "asset_id",
              text("outlook"),
              whole("watched_to").optional(),
              whole("tested_to").optional(),
              whole("reconciled_to").optional(),
              json("held", new TypeReference<Set<String>>() {}),
              json("watches", new TypeReference<Map<String, SignalWatch>>() {})));

  private final Database db;
  private final Models models;
  private final Activations activations;

  ModelTables(Database db, Models models, Activations activations) {
    this.db = db;
    this.models = models;
    this.activations = activations;
  }

  /** Where an archive has a model's file. */
  public static String pathOf(String asset, long version) {
    return "assets/%s/models/%d.m2ad".formatted(asset, version);
  }

  /** Oldest first. */
  public List<Integer> versions(Asset asset) {
    return db.select("SELECT version FROM models WHERE asset_id = ? ORDER BY version", asset.key())
        .mapTo(Integer.class)
        .list();
  }

  /** Refuses an imported asset whose tables do not agree on its models. */
  public void check(Asset asset, @Nullable Integer inUse) {
    if (db.select("SELECT 1 FROM reviews WHERE asset_id = ?", asset.key())
        .mapTo(Integer.class)
        .findOne()
        .isEmpty()) {
      throw new BadInputException("the table reviews has no line for it");
    }
    List<Integer> versions = versions(asset);
    db.select(
            "SELECT version FROM activations WHERE asset_id = ? UNION SELECT version FROM"
                + " calibrations WHERE asset_id = ?",
            asset.key(),
            asset.key())
        .mapTo(Integer.class)
        .list()
        .forEach(
            version -> {
              if (!versions.contains(version)) {
                throw new BadInputException(
                    "model %d was in use, and the table models lacks it".formatted(version));
              }
            });
    if (inUse != null) {
      if (activations.current(asset).filter(last -> last.version() == inUse).isEmpty()) {
        throw new BadInputException(
            "model %d is to be in use, and is not the last in the table activations"
                .formatted(inUse));
      }
      // Refuses a definition that leaves the model nothing to score.
      models.model(asset, inUse).calibration().under(asset.definition());
    }
  }

  private static void renumberTraining(StoredLine line, LongUnaryOperator renumber) {
    ObjectNode summary = Documents.object(line.text("summary"));
    line.put(
        "summary",
        summary
            .put("training", renumber.applyAsLong(summary.path("training").asLong()))
            .toString());
  }

  private static void addFile(StoredLine line, Arrival arrival) {
    String path = pathOf(arrival.owner().id().asset(), line.whole("version"));
    byte[] file = arrival.files().apply(path);
    try {
      line.put("file", file).put("has_estimator", ModelFile.decode(file).estimator().isPresent());
    } catch (BadInputException e) {
      throw e.at(path);
    }
    if (!Sha256.hex(file).equals(line.text("sha256"))) {
      throw new BadInputException(path + " is another model than the column \"sha256\" names");
    }
  }
}
