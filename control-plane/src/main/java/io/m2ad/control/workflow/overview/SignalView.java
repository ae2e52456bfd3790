package io.m2ad.control.workflow.overview;

import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One of an asset's signals, as the API shows it. */
@Schema(name = "Signal")
public record SignalView(
    String signal,
    @Schema(
            description = "Null if the model does not have it",
            enumeration = {"sensor", "covariate"})
        @Nullable String role,
    @Schema(enumeration = {"live", "silent", "returning", "stuck", "excluded", "new"}) String state,
    @Schema(description = "The first row of its silence, or of its stuck value")
        @Nullable Instant since,
    @Nullable Instant lastSeen,
    @Schema(description = "In the calibration that is in force") double weight,
    @Schema(description = "While every sensor is live") double fullWeight,
    @Schema(description = "Whether it is kept from being re-based") boolean held,
    @Schema(description = "As its settings give it, or else its agent") @Nullable String unit,
    AssetView.Signal settings) {}
