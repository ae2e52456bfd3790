package io.m2ad.control.workflow.health;

import io.m2ad.control.history.RunningScores.Activity;
import io.m2ad.control.history.RunningScores.Level;
import io.m2ad.core.series.TimeRange;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;

/** Takes scored rows in order of time, and keeps the lowest health of each part of a span. */
final class HealthParts {
  private final TimeRange span;
  private final Duration part;
  private final Deque<Double> newest = new ArrayDeque<>();
  private final List<HealthHistory.Point> points = new ArrayList<>();

  HealthParts(TimeRange span, Duration part) {
    this.span = span;
    this.part = part;
    for (int i = 0; span.contains(span.from().plus(part.multipliedBy(i))); i++) {
      points.add(new HealthHistory.Point(span.from().plus(part.multipliedBy(i)), null, false));
    }
  }

  /** Rows from before the span give the figure with which it begins. */
  void add(Level row) {
    if (row.activity() == Activity.RUNNING) {
      newest.addLast(row.level());
      if (newest.size() > Health.ROWS) {
        newest.removeFirst();
      }
    }
    if (row.activity() == Activity.NOT_JUDGED || newest.isEmpty() || !span.contains(row.time())) {
      return;
    }
    int index = (int) (Duration.between(span.from(), row.time()).toSeconds() / part.toSeconds());
    HealthHistory.Point point = points.get(index);
    Integer lowest = point.figure();
    int figure = Health.figureOf(Collections.max(newest));
    points.set(
        index,
        new HealthHistory.Point(
            point.time(),
            lowest == null ? figure : Math.min(lowest, figure),
            row.activity() == Activity.RESTING && (lowest == null || point.resting())));
  }

  List<HealthHistory.Point> points() {
    return List.copyOf(points);
  }
}
