package io.m2ad.control.workflow.overview;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.MachineType;
import io.m2ad.control.asset.Overrides;
import io.m2ad.control.asset.Profile;
import io.m2ad.control.asset.Whereabouts;
import io.m2ad.control.model.Watched;
import io.m2ad.control.platform.refusal.Revision;
import io.m2ad.control.workflow.health.Health;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.settings.SignalLimits;
import io.m2ad.protocol.LevelChange;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An asset as the API shows it: its definition, and where it stands. */
@Schema(name = "Asset")
public record AssetView(
    String site,
    String asset,
    @Schema(
            enumeration = {
              "waiting-for-rows",
              "waiting-for-training",
              "training",
              "training-failed",
              "waiting-for-job",
              "monitoring",
              "cannot-judge",
              "paused",
              "set-aside",
              "retired"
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
    @Schema(
            description = "The operating mode of the newest scored row, if the model knows modes",
            enumeration = {
              "stopped",
              "starting",
              "running",
              "light-load",
              "medium-load",
              "heavy-load"
            })
        @Nullable String mode,
    @Schema(description = "The signals that show conditions not seen before in that row")
        List<String> unseen,
    @Schema(
            description =
                "Sensors that are not where a model had them, until a person accepts that or it"
                    + " goes away")
        List<Watched> watchList,
    @Schema(description = "What a person could do to see more") @Nullable String advice,
    @Schema(description = "Null while it is not being judged") @Nullable Health health,
    @Schema(
            description =
                "The siblings whose rows the model in use is borrowed from; none if it is its own")
        List<String> borrowedFrom,
    @Schema(description = "The fields in which it differs from its machine type, as a merge patch")
        Map<String, Object> overrides,
    @Schema(description = "When it left the fleet, if so") @Nullable Instant retiredAt,
    @Schema(description = "Its earlier names; rows under them follow it")
        List<Whereabouts.FormerId> formerIds,
    @Schema(description = "Assets of its site whose names differ from its own by letter case alone")
        List<String> namesakes,
    Outlook lifecycle,
    @Schema(description = "Of the definition; an edit that gives an outdated one is refused")
        String revision,
    @JsonUnwrapped Profile profile,
    @JsonUnwrapped Typed typed,
    @JsonUnwrapped Definition definition) {

  /** The fields that a PUT passes over, so that what GET gave can be sent back. */
  public static final List<String> READ_ONLY =
      List.of(
          "site",
          "asset",
          "state",
          "reason",
          "rows",
          "lastRow",
          "modelVersion",
          "lastScored",
          "levelChanges",
          "mode",
          "unseen",
          "watchList",
          "advice",
          "health",
          "borrowedFrom",
          "overrides",
          "retiredAt",
          "formerIds",
          "namesakes",
          "lifecycle",
          Revision.FIELD);

  private static final ObjectMapper JSON = new ObjectMapper();

  /** The shape of {@link AssetDefinition#toJson}, for OpenAPI. */
  @Schema(name = "AssetDefinition", description = "Every field is optional")
  public record Definition(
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
      @Schema(examples = "PT2M") String sourceTimeout,
      @Schema(description = "When the machine is off", examples = "current < 0.5")
          @Nullable String off,
      RetrainingView retraining,
      @Schema(description = "How long it may send nothing; zero for any time")
          @Nullable String silentAfter,
      @Schema(description = "With less of its weight live, it cannot be judged")
          double leastLiveWeight,
      @Schema(
              description = "It moves the priority of its alerts",
              enumeration = {"low", "medium", "high"})
          String criticality,
      @Nullable Modes modes,
      @Schema(description = "Signals that are worked out from others, each with its formula")
          @Nullable Map<String, String> computed) {}

  /** Its machine type. */
  @Schema(name = "AssetType")
  public record Typed(
      @Schema(description = "It has that type's settings, unless it gives its own")
          @Nullable String machineType,
      @Schema(description = "Its tag for each signal of the type that it calls otherwise")
          Map<String, String> tags) {}

  /** What a PUT or a PATCH takes. */
  @Schema(name = "AssetRequest", description = "Every field is optional")
  public record Request(
      @JsonUnwrapped Profile profile,
      @JsonUnwrapped Typed typed,
      @JsonUnwrapped Definition definition) {}

  @Schema(name = "ModeSettings")
  public record Modes(
      @Schema(description = "The signal that shows the load") @Nullable String by,
      @Schema(description = "One or two of its values, which part the loads") List<Double> cuts,
      @Schema(description = "What people call each mode") Map<String, String> names) {}

  @Schema(name = "Lifecycle")
  public record Outlook(
      @Schema(description = "Its own, or else its site's") String policy,
      @Schema(description = "The model that the job should use") @Nullable Integer intendedVersion,
      boolean pinned,
      @Schema(description = "The model that waits for approval") @Nullable Integer proposedVersion,
      @Schema(description = "The shift that is open") @Nullable ShiftView shift,
      @Schema(description = "What the next unasked training waits for") String nextTraining,
      @Schema(description = "The newest row that the shift test has seen")
          @Nullable Instant testedTo,
      @Schema(description = "Whether all that has arrived has been reviewed") boolean upToDate) {}

  @Schema(name = "SignalSettings")
  public record Signal(
      @Nullable String as,
      @Schema(enumeration = {"point", "area"}) String error,
      @Schema(enumeration = {"two-sided", "upper", "lower"}) String tail,
      @Nullable Integer components,
      @Nullable Double weight,
      List<Double> cuts,
      @Schema(
              description = "Which way it must move to raise an alert",
              enumeration = {"rise", "fall", "both"})
          String direction,
      @Schema(description = "Whether it is scored even if it only counts") boolean keepCounter,
      @Schema(description = "What people call it") @Nullable String displayName,
      @Schema(description = "Of its stored values; nothing is converted") @Nullable String unit,
      @Schema(description = "The part of the machine that it measures") @Nullable String component,
      @Nullable SignalLimits limits) {
    public static Signal of(AssetDefinition definition, String name) {
      return JSON.convertValue(definition.signal(name).toJson(), Signal.class);
    }
  }

  static Definition definitionOf(AssetDefinition definition) {
    return JSON.convertValue(
        definition.toJson().put("criticality", Fields.spelling(definition.criticality())),
        Definition.class);
  }

  static Map<String, Object> overridesOf(Asset asset, MachineType type) {
    return JSON.convertValue(
        Overrides.of(
            asset.definition(),
            type.definitionFor(requireNonNull(asset.typing()), asset.formerNames())),
        new TypeReference<Map<String, Object>>() {});
  }
}
