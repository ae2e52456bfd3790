package io.m2ad.control.workflow.edits;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.model.Activations;
import io.m2ad.control.model.Models;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.workflow.review.Reviews;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import io.m2ad.lifecycle.retraining.Version;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Objects;

/** Lets a person choose among an asset's models. */
@Singleton
public final class ModelChoices {
  private final Assets assets;
  private final Models models;
  private final Activations activations;
  private final Reviews reviews;
  private final Clock clock;

  ModelChoices(
      Assets assets, Models models, Activations activations, Reviews reviews, Clock clock) {
    this.assets = assets;
    this.models = models;
    this.activations = activations;
    this.reviews = reviews;
    this.clock = clock;
  }

  /** It ends a pin. */
  public void approve(AssetId id, int version) {
    reviews.byPerson(
        id,
        "approve",
        asset ->
            use(asset, proposed(asset, version), false, "model %d is approved".formatted(version)));
  }

  public void reject(AssetId id, int version) {
    reviews.byPerson(
        id,
        "reject",
        asset -> {
          String reason = "model %d is turned down".formatted(version);
          models.move(asset, proposed(asset, version), Version.State.REJECTED, reason);
          return reason;
        });
  }

  public void pin(AssetId id, int version) {
    reviews.byPerson(
        id,
        "pin",
        asset ->
            use(
                asset,
                models.usable(asset, version).number(),
                true,
                "model %d is pinned".formatted(version)));
  }

  public void unpin(AssetId id) {
    reviews.byPerson(
        id,
        "unpin",
        asset ->
            use(
                asset,
                Models.inUse(asset),
                false,
                "model %d stays in use, and is no longer pinned".formatted(Models.inUse(asset))));
  }

  /** To the version that was in use before, which is then pinned. */
  public void rollBack(AssetId id) {
    reviews.byPerson(
        id,
        "roll-back",
        asset -> {
          int current = Models.inUse(asset);
          int earlier =
              activations
                  .before(asset)
                  .orElseThrow(
                      () ->
                          ApiException.conflict(
                              "no-earlier-model",
                              "no version before model %d was ever in use".formatted(current)));
          return use(
              asset,
              earlier,
              true,
              "model %d is rolled back to model %d, which is pinned".formatted(current, earlier));
        });
  }

  private String use(Asset asset, int version, boolean pinned, String reason) {
    if (!Objects.equals(asset.intendedVersion(), version)) {
      try {
        models.model(asset, version).calibration().under(asset.definition());
      } catch (BadInputException e) {
        throw ApiException.conflict(
            "no-sensor-left", "the definition excludes every sensor of model " + version);
      }
      activations.activate(asset, version, reason, clock.instant());
    }
    assets.pin(asset, pinned);
    return reason;
  }

  private int proposed(Asset asset, int version) {
    Version.State state = models.get(asset, version).state();
    if (state != Version.State.PROPOSED) {
      throw ApiException.conflict(
          "not-proposed",
          "model %d is %s, not proposed; pin it to use it anyway"
              .formatted(version, Fields.spelling(state)));
    }
    return version;
  }
}
