package io.m2ad.control.assets;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.control.api.ApiException;
import io.m2ad.control.api.Precondition;
import io.m2ad.control.history.HistoryTable;
import io.m2ad.control.models.ModelTable;
import io.m2ad.control.review.Reviews;
import io.m2ad.control.trainings.Training;
import io.m2ad.control.trainings.TrainingTable;
import io.m2ad.core.BadInputException;
import io.m2ad.core.series.Interval;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;

/** Makes and redefines assets. The caller announces each to the job after its commit. */
@Singleton
public final class Definitions {
  private final Reviews reviews;

  Definitions(Reviews reviews) {
    this.reviews = reviews;
  }

  static String revisionOf(Asset asset) {
    return Precondition.revisionOf(asset.definition().toJson());
  }

  /** The fields that differ, for the audit log. */
  public static String changes(AssetDefinition before, AssetDefinition after) {
    ObjectNode old = before.toJson();
    return after
        .toJson()
        .propertyStream()
        .filter(field -> !field.getValue().equals(old.get(field.getKey())))
        .map(
            field ->
                "%s from %s to %s"
                    .formatted(field.getKey(), old.get(field.getKey()), field.getValue()))
        .collect(Collectors.joining("; "));
  }

  public Asset put(Handle db, AssetId id, AssetDefinition given) {
    try {
      given.sources().forEach(source -> AssetId.checked("source", source));
    } catch (IllegalArgumentException e) {
      throw BadInputException.ofField("sources", String.valueOf(e.getMessage()));
    }
    AssetTable assets = new AssetTable(db);
    return assets
        .find(id)
        .map(old -> redefine(db, old, given))
        .orElseGet(() -> assets.create(id, given.withInterval(given.intervalOrHour()), false));
  }

  /** Changes some fields, by a merge patch. */
  public Asset patch(
      Handle db, Asset asset, ObjectNode patch, Precondition precondition, Fields body) {
    precondition.check(revisionOf(asset), body);
    return put(db, asset.id(), asset.definition().with(patch));
  }

  private Asset redefine(Handle db, Asset asset, AssetDefinition given) {
    Interval interval = Objects.requireNonNullElse(given.interval(), asset.interval());
    boolean trained =
        asset.intendedVersion() != null
            || new TrainingTable(db)
                .latest(asset)
                .filter(training -> training.state() != Training.State.FAILED)
                .isPresent();
    if (!interval.equals(asset.interval())
        && (trained || !new HistoryTable(db).fits(asset, interval))) {
      throw ApiException.conflict(
          "interval-in-use",
          "interval",
          "the asset's stored rows or its model have the interval %s; use another asset for %s"
              .formatted(asset.interval(), interval));
    }
    AssetDefinition definition = given.withInterval(interval);
    Asset redefined = new AssetTable(db).redefine(asset, definition);
    if (!definition.equals(asset.definition())) {
      if (asset.intendedVersion() != null) {
        // Refuses weights that leave the model in use nothing to score.
        new ModelTable(db).model(asset, asset.intendedVersion()).calibration().under(given);
      }
      reviews.afterChange(db, redefined);
    }
    return redefined;
  }
}
