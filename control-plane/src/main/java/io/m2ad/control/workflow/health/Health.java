package io.m2ad.control.workflow.health;

import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** How well a machine was when it last ran. */
@Schema(name = "Health")
public record Health(
    @Schema(description = "From 0 to 100; under 70 if a row was over the threshold") int figure,
    @Schema(enumeration = {"good", "degraded", "poor"}) String grade,
    @Schema(description = "The newest row in which the machine ran") Instant asOf,
    @Schema(description = "Whether it has rested since, so that the figure is held")
        boolean resting) {
  /** The figure is that of the worst of so many running rows. */
  static final int ROWS = 6;

  /** A row under this share of the threshold is clearly normal, as for the end of an alert. */
  private static final double CLEARLY_NORMAL = 0.6;

  private static final int BEST = 100;
  private static final int AT_THRESHOLD = 70;
  private static final int PER_DOUBLING = 20;
  private static final int POOR_UNDER = 50;

  static Health of(double level, Instant asOf, boolean resting) {
    int figure = figureOf(level);
    return new Health(
        figure,
        figure >= AT_THRESHOLD ? "good" : figure >= POOR_UNDER ? "degraded" : "poor",
        asOf,
        resting);
  }

  /** {@code level} is a score over its threshold. */
  static int figureOf(double level) {
    double figure =
        level <= 1
            ? AT_THRESHOLD + (BEST - AT_THRESHOLD) * (1 - level) / (1 - CLEARLY_NORMAL)
            : AT_THRESHOLD - PER_DOUBLING * Math.log(level) / Math.log(2);
    return (int) Math.max(0, Math.min(BEST, figure));
  }
}
