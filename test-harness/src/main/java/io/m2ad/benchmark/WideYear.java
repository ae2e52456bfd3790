package io.m2ad.benchmark;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.SplittableRandom;

/** A simulated year of hourly rows in CSV, with the flaws that a historian's export has. */
final class WideYear {
  static final int ROWS = 365 * 24;

  private static final Instant START = Instant.parse("2025-01-01T00:00:00Z");

  /** The signals with a flaw are the first few of every so many. */
  private static final int KINDS = 50;

  private WideYear() {}

  static void write(Path file, int signals) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    double[] levels = random.doubles(signals, 10, 100).toArray();
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("time");
      for (int k = 0; k < signals; k++) {
        out.write(",area-%d/sensor-%d".formatted(k / KINDS, k % KINDS));
      }
      for (int hour = 0; hour < ROWS; hour++) {
        out.write("\n" + START.plusSeconds(3600L * hour));
        double load = StrictMath.sin(2 * Math.PI * hour / 24);
        for (int k = 0; k < signals; k++) {
          double value = levels[k] * (1 + 0.1 * load + 0.01 * random.nextGaussian());
          out.write(',');
          out.write(cell(k, hour, Math.rint(1000 * value) / 1000, random));
        }
      }
      out.write('\n');
    }
  }

  private static String cell(int signal, int hour, double value, SplittableRandom random) {
    String measured = Double.toString(value);
    return switch (signal % KINDS) {
      case 0 -> hour % 24 < 8 ? "night" : "day";
      case 1 -> Integer.toString(1000 + hour);
      case 2 -> Integer.toString(40 + 5 * (hour / 200 % 4));
      case 3 -> random.nextInt(20) == 0 ? "" : measured;
      case 4 -> random.nextInt(500) == 0 ? "-999" : measured;
      case 5 -> hour / 60 == signal % 140 ? "55.5" : measured;
      default -> measured;
    };
  }
}
