package io.m2ad.control.workflow.health;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An asset's health over a span, in equal parts. */
@Schema(name = "HealthHistory")
public record HealthHistory(
    @Schema(description = "Null while the asset is not being judged") @Nullable Health now,
    @Schema(description = "The length of each part") Duration part,
    List<Point> points) {

  @Schema(name = "HealthPoint")
  public record Point(
      @Schema(description = "The start of the part") Instant time,
      @Schema(description = "The lowest in the part; null if none of it was judged")
          @Nullable Integer figure,
      @Schema(description = "Whether the machine rested throughout, so that the figure is held")
          boolean resting) {}
}
