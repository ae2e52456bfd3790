package io.m2ad.core.estimate;

import io.m2ad.core.series.Interval;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Sets each track's limits from its errors in the {@link Folds}. */
final class LimitFit {

  /** The share of healthy rows that stay within the usual level. */
  private static final double USUAL = 0.99;

  /** A limit is this multiple of that level. */
  static final double MARGIN = 2.3;

  /** A frozen limit has this much more, as seasons go on wandering. */
  static final double FROZEN_MARGIN = 1.5;

  /** The second track has this much more, as it only backs the first one up. */
  private static final double WITHOUT_KIN = 1.5;

  /** A history of this many rows has shown so few levels that its limits are twice as wide. */
  private static final double FEW_ROWS = 50;

  /** A lone sensor's limits are up to this much wider, as nothing says what it should read. */
  private static final double LONE = 3;

  /** One step of a sensor's last digit is no alert: its usual level is this share of one. */
  private static final double OF_A_DIGIT = 0.5;

  private static final double COARSE = 0.1;

  /** No level is taken to stay closer than this share of the range. */
  private static final double FLOOR = 0.02;

  /** One side's usual level is at least this share of both sides'. */
  private static final double LEAST_SIDE = 0.75;

  /** In deviations. A short history has too few levels to show what noise alone can do. */
  private static final double NOISE = 2;

  /** Drift is followed over this long, or a quarter of the history. */
  private static final Duration DRIFT = Duration.ofDays(21);

  private static final int DRIFT_PARTS = 4;
  private static final int LEAST_DRIFT_ROWS = 500;

  /** A history that is shorter than this has not shown how far the machine warms up. */
  private static final Duration WARM_UP = Duration.ofMinutes(30);

  private final List<float[]> errors;
  private final RunningRows running;
  private final int sensors;
  private final double leeway;
  private final float[] usualGaps;
  private final int driftRows;
  private final LevelHistory history;

  LimitFit(List<float[]> errors, RunningRows running, Interval interval) {
    this.running = running;
    this.errors = errors;
    this.sensors = errors.get(0).length / 2;
    usualGaps = new float[sensors];
    for (int k = 0; k < sensors; k++) {
      long values = Arrays.stream(Folds.track(errors, k)).filter(Double::isFinite).count();
      usualGaps[k] = Math.round((float) errors.size() / Math.max(1, values)) - 1;
    }
    double shortBy = (double) WARM_UP.toSeconds() / interval.times(errors.size()).toSeconds();
    leeway = Math.max(1, shortBy * shortBy);
    driftRows =
        (int)
            Math.min(
                errors.size() / DRIFT_PARTS,
                Math.max(LEAST_DRIFT_ROWS, DRIFT.dividedBy(interval.length())));
    history = new LevelHistory(errors, usualGaps, driftRows, leeway > 1);
  }

  LevelHistory history() {
    return history;
  }

  Limits limits(Regression regression) {
    List<Limits.Sides> frozen = new ArrayList<>();
    List<Limits.Sides> following = new ArrayList<>();
    for (int scale = 0; scale < Levels.SCALES; scale++) {
      frozen.add(new Limits.Sides(new float[2 * sensors], new float[2 * sensors]));
      following.add(new Limits.Sides(new float[2 * sensors], new float[2 * sensors]));
    }
    for (int track = 0; track < 2 * sensors; track++) {
      double noise = Sorted.stepsOf(Folds.track(errors, track)).at(0.68) / Math.sqrt(2);
      double margin = marginOf(track);
      for (int scale = 0; scale < Levels.SCALES; scale++) {
        double least = Math.max(floorOf(track % sensors), NOISE * Levels.NOISE_LEFT[scale] * noise);
        set(
            frozen.get(scale),
            track,
            history.frozen(scale, track),
            scale,
            least,
            margin * FROZEN_MARGIN);
        set(following.get(scale), track, history.following(scale, track), scale, least, margin);
      }
    }
    frozen.forEach(sides -> coverInputs(sides, regression));
    following.forEach(sides -> coverInputs(sides, regression));
    float[] bands = new float[sensors];
    for (int k = 0; k < sensors; k++) {
      bands[k] = (float) Math.max(floorOf(k), Sorted.sizesOf(Folds.track(errors, k)).at(0.99));
    }
    return new Limits(
        List.copyOf(frozen),
        List.copyOf(following),
        leeway,
        bands,
        usualGaps,
        driftRows,
        errors.size(),
        Bursts.patienceFor(running, errors),
        running.longGap());
  }

  /** A sensor that wanders within its own limits must not push another over its limits. */
  private void coverInputs(Limits.Sides sides, Regression regression) {
    double[] pushed = new double[2 * sensors];
    for (int input = 0; input < sensors; input++) {
      double[] effect = regression.effectOf(input);
      for (int track = 0; track < pushed.length; track++) {
        // A status has a wide limit for its one digit, and does not wander through it.
        if (track % sensors != input && floorOf(input) < COARSE) {
          pushed[track] = Math.max(pushed[track], Math.abs(effect[track]) * sides.least(input));
        }
      }
    }
    for (int track = 0; track < pushed.length; track++) {
      sides.above()[track] = (float) Math.max(sides.above()[track], pushed[track]);
      sides.below()[track] = (float) Math.max(sides.below()[track], pushed[track]);
    }
  }

  private double floorOf(int sensor) {
    SignalScale scale = running.inputs().signals().get(sensor);
    return Math.max(FLOOR, OF_A_DIGIT * scale.digit() / scale.range());
  }

  private double marginOf(int track) {
    return MARGIN
        * (track < sensors ? 1 : WITHOUT_KIN)
        * (1 + FEW_ROWS / errors.size())
        * (1 + LONE * unexplained(track % sensors) / Math.pow(sensors, 4));
  }

  /** The share of a sensor's variance that its estimate leaves. */
  private double unexplained(int sensor) {
    double variance = running.moments().covariance()[sensor][sensor];
    double left =
        Arrays.stream(Folds.track(errors, sensor))
            .filter(Double::isFinite)
            .map(error -> error * error)
            .average()
            .orElse(0);
    return left < variance ? left / variance : 1;
  }

  private static void set(
      Limits.Sides sides, int track, double[] levels, int scale, double least, double margin) {
    Sorted sorted = Sorted.of(levels);
    Sorted sizes = Sorted.sizesOf(levels);
    double usual = Math.max(least, LEAST_SIDE * sizes.at(2 * USUAL - 1));
    sides.above()[track] =
        (float)
            Math.max(
                margin * Math.max(usual, sorted.at(USUAL)),
                Bursts.limitOver(sorted.at(1), sizes, least, scale));
    sides.below()[track] =
        (float)
            Math.max(
                margin * Math.max(usual, -sorted.at(1 - USUAL)),
                Bursts.limitOver(-sorted.at(0), sizes, least, scale));
  }
}
