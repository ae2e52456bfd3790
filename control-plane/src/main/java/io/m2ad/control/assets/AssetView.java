package io.m2ad.control.assets;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.m2ad.control.history.HistoryTable;
import io.m2ad.control.levels.LevelChangeTable;
import io.m2ad.control.models.ModelTable;
import io.m2ad.control.trainings.TrainingTable;
import io.m2ad.protocol.LevelChange;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** An asset as the API shows it: its definition, and where it stands. */
@Schema(name = "Asset")
record AssetView(
    String site,
    String asset,
    @Schema(
            enumeration = {
              "waiting-for-rows",
              "waiting-for-training",
              "training",
              "training-failed",
              "waiting-for-job",
              "monitoring"
            })
        String state,
    @Schema(description = "Why it is not scoring, if so") @Nullable String reason,
    @Schema(description = "Stored rows that hold a number") int rows,
    @Nullable Instant lastRow,
    @Schema(description = "The model that the job uses") @Nullable Integer modelVersion,
    @Nullable Instant lastScored,
    @Schema(
            description =
                "Sensors that are taken as normal at a new level, until a person or a retraining"
                    + " accepts that")
        List<LevelChange> levelChanges,
    @JsonUnwrapped Definition definition) {

  /** The fields that a PUT passes over, so that what GET gave can be sent back. */
  static final List<String> READ_ONLY =
      List.of(
          "site",
          "asset",
          "state",
          "reason",
          "rows",
          "lastRow",
          "modelVersion",
          "lastScored",
          "levelChanges");

  private static final ObjectMapper JSON = new ObjectMapper();

  /** The shape of {@link AssetDefinition#toJson}, for OpenAPI. */
  @Schema(name = "AssetDefinition", description = "Every field is optional")
  record Definition(
      @Schema(examples = "PT1H") String interval,
      List<String> covariates,
      List<String> ignore,
      Map<String, Signal> signals,
      String detector,
      @Schema(enumeration = {"default", "paper"}) String preset,
      long seed,
      @Nullable Double significance,
      @Schema(
              description = "A budget for false alerts, in place of a significance",
              examples = "60d")
          @Nullable String falseAlertEvery,
      boolean rebase,
      int resolveAfter,
      List<String> sources,
      @Schema(examples = "PT2M") String sourceTimeout) {}

  @Schema(name = "SignalSettings")
  record Signal(
      @Nullable String as,
      @Schema(enumeration = {"point", "area"}) String error,
      @Schema(enumeration = {"two-sided", "upper", "lower"}) String tail,
      @Nullable Integer components,
      @Nullable Double weight,
      List<Double> cuts) {}

  static AssetView of(Handle db, Asset asset) {
    HistoryTable.Extent history = new HistoryTable(db).extent(asset);
    Standing standing =
        Standing.of(
            asset,
            history,
            new TrainingTable(db).latest(asset),
            Optional.ofNullable(asset.activeVersion())
                .flatMap(version -> new ModelTable(db).effectiveFrom(asset, version)));
    return new AssetView(
        asset.id().site(),
        asset.id().asset(),
        standing.state(),
        standing.reason(),
        history.rows(),
        history.last(),
        asset.activeVersion(),
        asset.lastScored(),
        new LevelChangeTable(db).open(asset),
        JSON.convertValue(asset.definition().toJson(), Definition.class));
  }
}
