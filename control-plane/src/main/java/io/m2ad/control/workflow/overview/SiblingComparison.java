package io.m2ad.control.workflow.overview;

import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One sensor of an asset beside the same sensor on its siblings. */
public record SiblingComparison(
    @Schema(description = "Null if the asset has no scores") @Nullable String signal,
    @Nullable String unit,
    @Schema(description = "For people; null if too few machines ran") @Nullable String summary,
    @Schema(description = "The start of each part of the span") List<Instant> times,
    @Schema(description = "The asset itself, and then its siblings") List<Machine> machines) {

  /** It has a value for each part: that of the first row in which it ran, or else null. */
  @Schema(name = "ComparedMachine")
  public record Machine(
      String asset,
      @Schema(description = "Its tag for the sensor") String signal,
      List<@Nullable Double> observed,
      @Schema(description = "Observed less expected") List<@Nullable Double> fromExpected,
      @Schema(description = "That of its newest running row") @Nullable Double nowFromExpected) {}
}
