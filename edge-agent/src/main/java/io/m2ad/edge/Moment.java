package io.m2ad.edge;

import java.time.Clock;
import java.util.concurrent.TimeUnit;

/**
 * The time by two clocks, in milliseconds.
 *
 * @param wall since 1970; it stamps readings, and may jump
 * @param steady from any start; it measures waiting
 */
record Moment(long wall, long steady) {
  static Moment of(Clock clock) {
    return new Moment(clock.millis(), TimeUnit.NANOSECONDS.toMillis(System.nanoTime()));
  }
}
