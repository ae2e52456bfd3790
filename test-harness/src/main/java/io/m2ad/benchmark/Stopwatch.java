package io.m2ad.benchmark;

import java.time.Duration;

/** Counts the whole process's CPU time, the JIT compiler's and the garbage collector's included. */
final class Stopwatch {
  private final Duration start = used();

  double cpuSeconds() {
    return used().minus(start).toMillis() / 1000.0;
  }

  private static Duration used() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
  }
}
