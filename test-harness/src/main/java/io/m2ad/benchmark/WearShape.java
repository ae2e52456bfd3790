package io.m2ad.benchmark;

import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.random.Well19937c;

/** How added wear goes on. After twice its ramp's rows, each has added about twice its rise. */
enum WearShape {
  STEADY,
  QUADRATIC,
  EXPONENTIAL,
  SLOWING,
  /** In bursts: a gamma process, whose deviation over one ramp is a third of the rise. */
  UNEVEN,
  /** No wear, but a quarter of the rise at once. */
  STEP;

  private static final double BURSTS_PER_RAMP = 9;

  /** What is added to each of so many rows, in rises. */
  double[] over(int rows, int rampRows, long seed) {
    GammaDistribution bursts =
        new GammaDistribution(
            new Well19937c(seed), BURSTS_PER_RAMP / rampRows, 1 / BURSTS_PER_RAMP);
    double[] worn = {0};
    return IntStream.rangeClosed(1, rows)
        .mapToDouble(row -> (double) row / rampRows)
        .map(
            ramps ->
                switch (this) {
                  case STEADY -> ramps;
                  case QUADRATIC -> ramps * ramps / 2;
                  case EXPONENTIAL -> 2 * Math.expm1(2 * ramps) / Math.expm1(4);
                  case SLOWING -> Math.sqrt(2 * ramps);
                  case UNEVEN -> worn[0] += bursts.sample();
                  case STEP -> 0.25;
                })
        .toArray();
  }
}
