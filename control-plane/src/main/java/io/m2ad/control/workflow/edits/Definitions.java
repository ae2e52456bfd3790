package io.m2ad.control.workflow.edits;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.Profile;
import io.m2ad.control.asset.SignalCatalog;
import io.m2ad.control.asset.Sites;
import io.m2ad.control.history.History;
import io.m2ad.control.model.Models;
import io.m2ad.control.model.Training;
import io.m2ad.control.model.Trainings;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.refusal.Revision;
import io.m2ad.control.platform.store.Database;
import io.m2ad.core.BadInputException;
import io.m2ad.core.io.Words;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.ComputedSignals;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.settings.Formula;
import io.m2ad.lifecycle.Rows;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Makes, redefines and deletes assets. */
@Singleton
public final class Definitions {
  private final Database db;
  private final Assets assets;
  private final Sites sites;
  private final History history;
  private final Models models;
  private final Trainings trainings;
  private final TypedDefinitions typed;
  private final SignalCatalog signalCatalog;

  Definitions(
      Database db,
      Assets assets,
      Sites sites,
      History history,
      Models models,
      Trainings trainings,
      TypedDefinitions typed,
      SignalCatalog signalCatalog) {
    this.signalCatalog = signalCatalog;
    this.typed = typed;
    this.db = db;
    this.assets = assets;
    this.sites = sites;
    this.history = history;
    this.models = models;
    this.trainings = trainings;
  }

  /** Says whether the asset is new. */
  public boolean define(AssetId id, Fields given, Revision.Expected expected) {
    return db.write(
        () -> {
          Optional<Asset> before = lockPlace(id);
          expected.check(before.map(Asset::revision).orElse(null));
          describe(put(id, before, typed.replaced(before, given.without(Profile.FIELDS))), given);
          return before.isEmpty();
        });
  }

  /**
   * Makes the asset if it is not there, and gives it any chosen interval. It needs a transaction.
   */
  void ensure(AssetId id, @Nullable Interval chosen, Interval ofNew) {
    Optional<Asset> before = lockPlace(id);
    AssetDefinition definition =
        before.map(Asset::definition).orElse(AssetDefinition.DEFAULT.withInterval(ofNew));
    put(id, before, chosen == null ? definition : definition.withInterval(chosen));
  }

  /** Locks the asset, or its site if it is new. */
  private Optional<Asset> lockPlace(AssetId id) {
    return assets
        .lock(id)
        .or(
            () -> {
              sites.lock(id.site());
              return assets.lock(id);
            });
  }

  /** Changes some fields, by a merge patch. */
  public void patch(AssetId id, ObjectNode patch, Revision.Expected expected) {
    assets.change(
        id,
        asset -> {
          expected.check(asset.revision());
          return patch(id, Optional.of(asset), Fields.of(patch));
        });
  }

  public void delete(AssetId id, Revision.Expected expected) {
    assets.change(
        id,
        asset -> {
          expected.check(asset.revision());
          assets.delete(asset);
          return asset;
        });
  }

  /** The asset must be locked, or its site if it is new. */
  Asset patch(AssetId id, Optional<Asset> before, Fields patch) {
    return describe(put(id, before, typed.patched(before, patch.without(Profile.FIELDS))), patch);
  }

  private Asset describe(Asset asset, Fields given) {
    Profile profile = asset.profile().with(given);
    return profile.equals(asset.profile()) ? asset : assets.describe(asset, profile);
  }

  private Asset put(AssetId id, Optional<Asset> before, TypedDefinitions.Typed given) {
    Asset asset = put(id, before, given.definition());
    return Objects.equals(asset.typing(), given.typing())
        ? asset
        : assets.retype(asset, given.typing());
  }

  /** The same, and its type stays. */
  Asset put(AssetId id, Optional<Asset> before, AssetDefinition given) {
    try {
      given.sources().forEach(source -> AssetId.checked("source", source));
    } catch (IllegalArgumentException e) {
      throw BadInputException.ofField("sources", String.valueOf(e.getMessage()));
    }
    return before
        .map(old -> redefine(old, given))
        .orElseGet(() -> assets.create(id, given.withInterval(given.intervalOrHour()), false));
  }

  private Asset redefine(Asset asset, AssetDefinition given) {
    Interval interval = Objects.requireNonNullElse(given.interval(), asset.interval());
    if (!interval.equals(asset.interval())
        && (isTrained(asset) || !history.fits(asset, interval))) {
      throw ApiException.conflict(
          "interval-in-use",
          "interval",
          "%s has one row every %s. To change that, rebuild its history, in the console under \"Correct history\" (POST /history/interval)"
              .formatted(asset.id().asset(), Words.length(asset.interval().length())));
    }
    AssetDefinition definition = given.withInterval(interval);
    checkFormulas(asset, definition.computed());
    if (!definition.undescribed().equals(asset.definition().undescribed())
        && asset.intendedVersion() != null) {
      // Refuses weights that leave the model in use nothing to score.
      models.model(asset, asset.intendedVersion()).calibration().under(given);
    }
    return assets.redefine(asset, definition);
  }

  /** A slip in a name would give a signal that never has a value. */
  private void checkFormulas(Asset asset, ComputedSignals computed) {
    Map<String, Formula> before = asset.definition().computed().formulas();
    if (computed.formulas().equals(before)) {
      return;
    }
    Set<String> stored =
        history.newestRows(asset, TimeRange.ALWAYS, 1).isEmpty()
            ? Set.of()
            : Set.copyOf(signalCatalog.of(asset).all());
    computed
        .formulas()
        .forEach(
            (name, formula) -> {
              if (!before.containsKey(name)
                  && history.newestRows(asset, TimeRange.ALWAYS, Rows.WINDOW).stream()
                      .anyMatch(row -> row.has(name))) {
                throw BadInputException.ofField(
                    "computed." + name,
                    "%s has a measured signal of this name; choose another"
                        .formatted(asset.id().asset()));
              }
              for (String input : formula.inputs()) {
                if (!stored.isEmpty()
                    && !stored.contains(input)
                    && !computed.has(input)
                    && !formula.equals(before.get(name))) {
                  throw BadInputException.ofField(
                      "computed." + name,
                      "%s has no signal %s; it has %s. A name with spaces or signs goes in brackets, as [oil temp]"
                          .formatted(
                              asset.id().asset(),
                              BadInputException.quote(input),
                              Words.few(new TreeSet<>(stored))));
                }
              }
            });
  }

  private boolean isTrained(Asset asset) {
    return asset.intendedVersion() != null
        || trainings
            .latest(asset)
            .filter(training -> training.state() != Training.State.FAILED)
            .isPresent();
  }
}
