package io.m2ad.control.workflow.overview;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.m2ad.control.alert.Priority;
import io.m2ad.control.asset.Profile;
import io.m2ad.control.workflow.health.Health;
import java.time.Duration;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An asset as lists show it. */
@Schema(name = "AssetSummary")
public record AssetSummary(
    String site,
    String asset,
    String state,
    @Schema(description = "Why it is not scoring, if so") @Nullable String reason,
    Duration interval,
    @Nullable Instant lastRow,
    @Nullable Instant lastScored,
    @Nullable Integer modelVersion,
    @Schema(description = "Its newest score over the threshold; 0 if it has none") double level,
    int firingAnomalies,
    int firingDataQuality,
    @Schema(description = "The highest of its firing alerts") @Nullable Priority priority,
    @Schema(enumeration = {"low", "medium", "high"}) String criticality,
    @Schema(description = "Null while it is not being judged") @Nullable Health health,
    @Nullable String machineType,
    @Schema(description = "Whether its model is borrowed from its siblings") boolean borrowed,
    @JsonUnwrapped Profile profile) {}
