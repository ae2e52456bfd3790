package io.m2ad.lifecycle.recognition;

import io.m2ad.lifecycle.recognition.FaultPattern.Stage;
import io.m2ad.lifecycle.recognition.FaultPattern.Sums;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Confirmed faults, among which those like an alert are found. It knows them by their patterns
 * alone.
 *
 * @param <T> what the caller knows a fault by
 */
public final class KnownFaults<T> {
  private static final double LEAST_SIMILARITY = 0.75;

  /** A fault's first rows say too little to be held against an alert so many times as long. */
  private static final int LONGER = 4;

  /** Sizes that differ by less are taken as equal. Of a large one, this is 15 %. */
  private static final double SAME_SIZE = 0.15;

  private final Map<T, List<Point>> faults = new LinkedHashMap<>();

  /**
   * A fault that is like an alert.
   *
   * @param similarity up to 1
   * @param timeLeft from when the fault was as far on as the alert is, to its last flagged row
   */
  public record Match<T>(T fault, double similarity, Duration timeLeft) {}

  /** A fault as it stood at the end of a stage. */
  private record Point(Instant time, int rows, Signature soFar, double size) {}

  /** Of faults that are equally similar, the one that comes first here is listed first. */
  public KnownFaults(Map<T, FaultPattern> patterns) {
    patterns.forEach((fault, pattern) -> faults.put(fault, pointsOf(pattern)));
  }

  /** The best first. None means that the alert is new. */
  public List<Match<T>> like(FaultPattern alert) {
    if (faults.isEmpty() || alert.stages().isEmpty()) {
      return List.of();
    }
    List<Point> own = pointsOf(alert);
    Point now = lastOf(own);
    List<Match<T>> matches = new ArrayList<>();
    faults.forEach(
        (fault, points) -> {
          double similarity =
              points.stream()
                  .filter(then -> LONGER * then.rows >= Math.min(now.rows, lastOf(points).rows))
                  .mapToDouble(then -> now.soFar.similarityTo(then.soFar))
                  .max()
                  .orElse(0);
          if (similarity >= LEAST_SIMILARITY) {
            matches.add(new Match<>(fault, similarity, timeLeft(points, now)));
          }
        });
    matches.sort(Comparator.comparingDouble(match -> -match.similarity));
    return List.copyOf(matches);
  }

  /** A fault that grows is placed by its size, and one that holds still by its age. */
  private static Duration timeLeft(List<Point> fault, Point now) {
    double closest =
        fault.stream().mapToDouble(then -> Math.abs(then.size - now.size)).min().orElseThrow();
    Point alike =
        fault.stream()
            .filter(then -> Math.abs(then.size - now.size) <= closest + SAME_SIZE)
            .min(Comparator.comparingInt(then -> Math.abs(then.rows - now.rows)))
            .orElseThrow();
    return Duration.between(alike.time, lastOf(fault).time);
  }

  private static List<Point> pointsOf(FaultPattern pattern) {
    List<Point> points = new ArrayList<>();
    Stage before = new Stage(Instant.EPOCH, 0, Map.of());
    Stage all = before;
    for (Stage stage : pattern.stages()) {
      all = all.plus(stage);
      // The newest stage may have a single row.
      double size =
          before.plus(stage).sensors().values().stream()
              .mapToDouble(Sums::rootMeanSquare)
              .max()
              .orElse(0);
      points.add(new Point(stage.last(), all.rows(), new Signature(all), size));
      before = stage;
    }
    return points;
  }

  private static Point lastOf(List<Point> points) {
    return points.get(points.size() - 1);
  }
}
