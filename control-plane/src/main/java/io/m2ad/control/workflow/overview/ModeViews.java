package io.m2ad.control.workflow.overview;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.model.Models;
import io.m2ad.control.workflow.labels.SignalLabels;
import io.m2ad.core.estimate.Conditions;
import io.m2ad.core.estimate.Estimator;
import io.m2ad.core.estimate.LoadBounds;
import io.m2ad.core.model.Model;
import io.m2ad.core.settings.Fields;
import io.m2ad.lifecycle.diagnosis.Labels;
import jakarta.inject.Singleton;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Shows the operating modes that an asset's model tells apart. */
@Singleton
public final class ModeViews {
  private final Models models;
  private final SignalLabels signalLabels;

  ModeViews(Models models, SignalLabels signalLabels) {
    this.models = models;
    this.signalLabels = signalLabels;
  }

  /** Those of the model in use; none if it has none. */
  @Schema(name = "Modes")
  public record All(
      List<Item> items,
      @Schema(description = "The signals that show the load, the best first") List<String> by,
      @Schema(description = "Values of the first of them, which part the loads") List<Double> cuts,
      @Schema(description = "Whether the definition's correction waits for a training")
          boolean awaitsTraining) {}

  /** One of them. */
  @Schema(name = "Mode")
  public record Item(
      String mode,
      @Schema(description = "What people call it") @Nullable String name,
      @Schema(description = "When a row has it, for people") String when) {}

  /** Within {@link Assets#read}. */
  public All of(Asset asset) {
    Model model =
        asset.intendedVersion() == null ? null : models.model(asset, asset.intendedVersion());
    Estimator estimator = model == null ? null : model.estimator().orElse(null);
    if (model == null || estimator == null) {
      return new All(List.of(), List.of(), List.of(), false);
    }
    Labels labels = signalLabels.of(asset);
    LoadBounds load = estimator.loadBounds().orElse(new LoadBounds(List.of(), List.of(), true));
    return new All(
        estimator.modes().stream()
            .map(
                mode ->
                    new Item(
                        Fields.spelling(mode),
                        labels.modeName(Fields.spelling(mode)),
                        when(mode, load, labels)))
            .toList(),
        load.signals(),
        load.cuts(),
        !model.manifest().definition().modes().equals(asset.definition().undescribed().modes()));
  }

  private static String when(Conditions.Mode mode, LoadBounds load, Labels labels) {
    if (mode == Conditions.Mode.STOPPED) {
      return "most signals that fall to about 0 at a stop have done so";
    }
    if (mode == Conditions.Mode.STARTING) {
      return "it is the first row after a stop";
    }
    if (load.cuts().isEmpty()) {
      return "it runs; its sensors follow no common load";
    }
    String signal = load.signals().get(0);
    String first = labels.value(signal, load.cuts().get(0));
    String last = labels.value(signal, load.cuts().get(load.cuts().size() - 1));
    return "%s is %s%s"
        .formatted(
            labels.name(signal),
            switch (mode) {
              case LIGHT_LOAD -> (load.rises() ? "up to " : "from ") + first;
              case HEAVY_LOAD -> (load.rises() ? "over " : "under ") + last;
              default -> "between %s and %s".formatted(first, last);
            },
            load.signals().size() == 1 ? "" : ", and the sensors that follow it agree");
  }
}
