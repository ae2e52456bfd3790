package io.m2ad.control.alert;

import java.time.Duration;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A confirmed fault that is like an alert. */
@Schema(name = "SimilarFault")
public record SimilarFault(
    @Schema(description = "That of its alert") String id,
    String site,
    String asset,
    Instant start,
    @Nullable Instant end,
    @Schema(description = "1 if the two differ in size alone") double similarity,
    @Nullable String component,
    @Nullable String cause,
    @Schema(description = "What was done") @Nullable String action,
    @Schema(
            description =
                "From when it was as far on as this alert is, to its end; null if that is not"
                    + " known")
        @Nullable Duration timeLeft) {}
