package io.m2ad.control.web.console;

import io.m2ad.control.workflow.health.HealthHistory;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An asset's health over time, as the paths of two lines in a box that is 100 high and one wide for
 * each part. Where it was not judged, there is neither.
 */
public record HealthChart(int width, String running, String resting, Instant from, Instant to) {
  static final int PARTS = 180;

  /** Null if there is nothing to draw. */
  static @Nullable HealthChart of(HealthHistory history) {
    List<HealthHistory.Point> points = history.points();
    StringBuilder running = new StringBuilder();
    StringBuilder resting = new StringBuilder();
    Integer before = null;
    for (int i = 0; i < points.size(); i++) {
      Integer figure = points.get(i).figure();
      if (figure != null) {
        (points.get(i).resting() ? resting : running)
            .append(
                "M%s %sV%sh1".formatted(i, 100 - (before == null ? figure : before), 100 - figure));
      }
      before = figure;
    }
    return running.isEmpty() && resting.isEmpty()
        ? null
        : new HealthChart(
            points.size(),
            running.toString(),
            resting.toString(),
            points.get(0).time(),
            points.get(points.size() - 1).time().plus(history.part()));
  }
}
