package io.m2ad.lifecycle.prognosis;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;

/**
 * Plays a sensor's future many times. In each, the wear follows one of its curves, somewhat faster
 * or slower, while the load, the noise and the rests of the recent past come again.
 */
final class Projection {
  private static final int FUTURES = 200;
  private static final double EARLY = 0.1;
  private static final double LATE = 0.9;

  /** A trend says nothing of a time so many times as far off as it is long. */
  private static final int HORIZON = 20;

  /** The deviation of the logarithm of the wear's pace: its least, and more for a rough course. */
  private static final double PACE = 0.45;

  private static final double PACE_PER_ROUGHNESS = 2;

  /** A trend is most often noticed while it is faster than it stays. */
  private static final double USUAL_PACE = 0.8;

  /** Damage can feed on itself, as a bearing's does. In this share of the futures it will. */
  private static final double RUNAWAY_SHARE = 0.25;

  /** The error's logarithm then grows by about this in as many rows as it has risen so far. */
  private static final double RUNAWAY_RATE = 1.5;

  private final Readings readings;
  private final Growth growth;

  /** Of each recent row: its reading without the wear, and the seconds since the row before. */
  private final double[] unworn;

  private final long[] seconds;

  record Range(Instant earliest, Instant latest) {}

  Projection(Readings readings, Growth growth) {
    this.readings = readings;
    this.growth = growth;
    int count = readings.size() - growth.firstRow() - 1;
    unworn = new double[count];
    seconds = new long[count];
    for (int i = 0; i < count; i++) {
      int row = readings.size() - count + i;
      unworn[i] = readings.observed()[row] - growth.best().at(row);
      seconds[i] =
          Duration.between(readings.times().get(row - 1), readings.times().get(row)).toSeconds();
    }
  }

  /** Empty if the sensor is at the limit already, or may not reach it within the horizon. */
  Optional<Range> reaching(double limit) {
    if (readings.observed()[readings.size() - 1] >= limit) {
      return Optional.empty();
    }
    // The same rows always give the same dates.
    Random random = new Random(1);
    double[] summed = growth.weights().clone();
    Arrays.parallelPrefix(summed, Double::sum);
    long[] waits = new long[FUTURES];
    int curve = 0;
    for (int i = 0; i < FUTURES; i++) {
      while (summed[curve] < (i + 0.5) / FUTURES * summed[summed.length - 1]) {
        curve++;
      }
      double pace =
          USUAL_PACE
              * Math.exp(random.nextGaussian() * (PACE + PACE_PER_ROUGHNESS * growth.roughness()));
      double runaway =
          random.nextDouble() < RUNAWAY_SHARE ? RUNAWAY_RATE * pace / growth.risingRows() : 0;
      waits[i] =
          secondsUntil(
              limit, growth.curves().get(curve), pace, runaway, random.nextInt(unworn.length));
    }
    Arrays.sort(waits);
    long late = waits[(int) (LATE * FUTURES)];
    return late == Long.MAX_VALUE
        ? Optional.empty()
        : Optional.of(
            new Range(
                readings.newest().plusSeconds(waits[(int) (EARLY * FUTURES)]),
                readings.newest().plusSeconds(late)));
  }

  private long secondsUntil(
      double limit, Curve curve, double pace, double runaway, int replayedFrom) {
    double now = curve.at(readings.size() - 1);
    long waited = 0;
    for (int ahead = 1; ahead <= HORIZON * growth.risingRows(); ahead++) {
      int replayed = (replayedFrom + ahead) % unworn.length;
      waited += seconds[replayed];
      double wear =
          Math.max(curve.at(readings.size() - 1 + pace * ahead), now * Math.exp(runaway * ahead));
      if (unworn[replayed] + wear >= limit) {
        return waited;
      }
    }
    return Long.MAX_VALUE;
  }
}
