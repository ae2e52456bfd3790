package io.m2ad.control.workflow.overview;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.SignalCatalog;
import io.m2ad.control.model.Activations;
import io.m2ad.control.model.Models;
import io.m2ad.control.model.ReviewNotes;
import io.m2ad.control.workflow.labels.SignalLabels;
import io.m2ad.control.workflow.situation.Journals;
import io.m2ad.control.workflow.situation.ModelCache;
import io.m2ad.control.workflow.situation.Situations;
import io.m2ad.core.calibration.Calibration;
import io.m2ad.core.model.Model;
import io.m2ad.core.settings.Fields;
import io.m2ad.lifecycle.dropout.Liveness;
import io.m2ad.lifecycle.dropout.SignalWatch;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Shows which of an asset's signals count, and how much. */
@Singleton
public final class SignalViews {
  private final Assets assets;
  private final SignalCatalog signalCatalog;
  private final Models models;
  private final Activations activations;
  private final ReviewNotes reviewNotes;
  private final SignalLabels signalLabels;
  private final Journals journals;
  private final Situations situations;

  /**
   * The model's signals and new ones, by name. The two figures are null until there is a model.
   *
   * @param threshold of the calibration that is in force
   */
  public record All(
      List<SignalView> signals, @Nullable Double liveWeight, @Nullable Double threshold) {}

  SignalViews(
      Assets assets,
      SignalCatalog signalCatalog,
      Models models,
      Activations activations,
      ReviewNotes reviewNotes,
      SignalLabels signalLabels,
      Journals journals,
      Situations situations) {
    this.assets = assets;
    this.signalCatalog = signalCatalog;
    this.models = models;
    this.activations = activations;
    this.reviewNotes = reviewNotes;
    this.signalLabels = signalLabels;
    this.journals = journals;
    this.situations = situations;
  }

  public All of(AssetId id) {
    return assets.read(
        id,
        asset ->
            asset.intendedVersion() == null
                ? untrained(asset)
                : under(asset, asset.intendedVersion()));
  }

  private All untrained(Asset asset) {
    Map<String, String> units = signalLabels.of(asset).units();
    return new All(
        signalCatalog.of(asset).all().stream()
            .map(
                name ->
                    new SignalView(
                        name,
                        null,
                        asset.definition().excludes(name) ? "excluded" : "new",
                        null,
                        null,
                        0,
                        0,
                        false,
                        units.get(name),
                        AssetView.Signal.of(asset.definition(), name)))
            .toList(),
        null,
        null);
  }

  private All under(Asset asset, int version) {
    ModelCache cache = new ModelCache(models, asset);
    Model model = cache.model(version);
    // The newest rows of a calm asset have not been reviewed.
    Map<String, SignalWatch> watches =
        asset.calm() == null
            ? reviewNotes.watches(asset)
            : situations.watch(asset, version, cache).watches();
    Liveness liveness = Situations.liveness(asset, version, cache, watches, journals.of(asset));
    Calibration pushed = activations.calibrationAt(asset, version, model, Instant.MAX);
    Map<String, Double> weights = pushed.weights();
    Map<String, Double> full = liveness.base().weights();
    Set<String> held = reviewNotes.held(asset);
    Map<String, String> units = signalLabels.of(asset).units();
    return new All(
        Stream.concat(liveness.habits().gaps().keySet().stream(), watches.keySet().stream())
            .distinct()
            .sorted()
            .map(
                name ->
                    new SignalView(
                        name,
                        full.containsKey(name)
                            ? "sensor"
                            : model.detector().covariates().contains(name) ? "covariate" : null,
                        liveness.isReturning(name)
                            ? "returning"
                            : Fields.spelling(liveness.health(name)),
                        liveness.since(name),
                        Optional.ofNullable(watches.get(name))
                            .map(SignalWatch::lastSeen)
                            .orElse(null),
                        weights.getOrDefault(name, 0.0),
                        full.getOrDefault(name, 0.0),
                        held.contains(name),
                        units.get(name),
                        AssetView.Signal.of(asset.definition(), name)))
            .toList(),
        liveness.liveWeight(),
        pushed.gamma().threshold());
  }
}
