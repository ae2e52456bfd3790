package io.m2ad.benchmark;

import io.m2ad.core.series.Row;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Seeded hourly rows of a healthy machine. */
enum Simulation {
  /** A daily cycle, and a load that wanders and that all sensors feel. */
  CORRELATED,
  /** Running or idle at random, with no covariate to say which. */
  TWO_MODE,
  /** A daily cycle under Student's noise with three degrees of freedom. */
  HEAVY_TAILED,
  /** Two sensors of each of the other kinds. */
  MIXED;

  /** The scale of each sensor's own noise; its cycle has an amplitude of 1. */
  static final double NOISE = 0.1;

  static final int SENSORS = 6;

  private static final Instant START = Instant.parse("2026-01-05T00:00:00Z");

  static Instant hour(int index) {
    return START.plusSeconds(3600L * index);
  }

  /** The sensors are {@code s0}, {@code s1} and so on. */
  List<Row> rows(int count, int sensors, long seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    List<String> names = IntStream.range(0, sensors).mapToObj(k -> "s" + k).toList();
    List<Row> rows = new ArrayList<>();
    double load = 0;
    boolean running = true;
    for (int t = 0; t < count; t++) {
      load = 0.9 * load + 0.1 * random.nextGaussian();
      running ^= random.nextDouble() < 0.04;
      Map<String, Double> values = new LinkedHashMap<>();
      for (int k = 0; k < sensors; k++) {
        double cycle = Math.sin(2 * Math.PI * t / 24 + k);
        Simulation kind =
            this == MIXED ? List.of(CORRELATED, TWO_MODE, HEAVY_TAILED).get(k / 2 % 3) : this;
        double value =
            switch (kind) {
              case TWO_MODE ->
                  running ? 2 + NOISE * random.nextGaussian() : 0.3 * NOISE * random.nextGaussian();
              case HEAVY_TAILED -> cycle + NOISE * student(random);
              default -> cycle + load + NOISE * random.nextGaussian();
            };
        values.put(names.get(k), 10 + value);
      }
      rows.add(Row.of(hour(t), values));
    }
    return rows;
  }

  private static double student(Random random) {
    return random.nextGaussian()
        / Math.sqrt(DoubleStream.generate(random::nextGaussian).limit(3).map(z -> z * z).sum() / 3);
  }
}
