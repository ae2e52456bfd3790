package io.m2ad.core.series;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** The numbers that loggers, registers and historians commonly write for a missing value. */
public final class KnownCodes {
  /** The largest float, and what instruments write for an overflow, lie beyond this when scaled. */
  private static final double HUGE = 1e25;

  /** The ends of registers of 16, 24 and 32 bits, which a device often scales by a power of ten. */
  private static final double[] REGISTERS = {
    32_766, 32_767, 32_768, 65_534, 65_535, 0x1p23 - 1, 0x1p23, 0x1p24 - 1, 0x1p31, 0x1p32
  };

  /** Of loggers and weather files, likewise. */
  private static final double[] CUSTOMS = {
    999, 6999, 7999, 8888, 9999, 99_999, 999_999, 9_999_999, 99_999_999, 999_999_999
  };

  /** A smaller positive number of these is too often a reading, or a sensor at its full scale. */
  private static final double LEAST_POSITIVE = 30;

  /** From this size on, a real reading hardly ever hits a code exactly. */
  private static final double DISTINCT = 999;

  /** Sorted. They are floats, since many feeds pass through one. */
  private static final float[] CODES = codes();

  /** Those whose median with a reading is told from a real fault. */
  private static final double[] COMMONEST = {
    -999, -999.9, -3276.8, -9999, -32_768, -99_999, 9999, 32_767, 65_535, 99_999
  };

  /** No fault makes a reading so large, and so many times the largest that it has been. */
  private static final double ABSURD = 1e6;

  private static final double ABSURD_FACTOR = 1e4;

  private KnownCodes() {}

  private static float[] codes() {
    DoubleStream scaled =
        DoubleStream.concat(Arrays.stream(REGISTERS), Arrays.stream(CUSTOMS))
            .flatMap(code -> DoubleStream.of(code * 10, code, code / 10, code / 100, code / 1000))
            .filter(size -> size > 9)
            .flatMap(size -> DoubleStream.of(size, -size))
            .filter(code -> code < 0 || code >= LEAST_POSITIVE);
    // -127 is from the DS18B20, -999.25 from well logs, and the last from climate files.
    double[] all =
        DoubleStream.concat(scaled, DoubleStream.of(-99, -127, -999.25, 999.25, -7777, -1e20, 1e20))
            .sorted()
            .toArray();
    float[] codes = new float[all.length];
    for (int i = 0; i < all.length; i++) {
      codes[i] = (float) all[i];
    }
    return codes;
  }

  public static boolean has(double value) {
    return Math.abs(value) >= HUGE || Arrays.binarySearch(CODES, (float) value) >= 0;
  }

  /** The codes among sorted numbers. It goes through both once, in place of a search for each. */
  public static double[] among(double[] sorted) {
    DoubleStream.Builder found = DoubleStream.builder();
    int next = 0;
    for (double value : sorted) {
      while (next < CODES.length - 1 && CODES[next] < (float) value) {
        next++;
      }
      if (CODES[next] == (float) value || Math.abs(value) >= HUGE) {
        found.add(value);
      }
    }
    return found.build().toArray();
  }

  /** Whether it is a code even in a signal of which nothing else is known. */
  public static boolean isPlain(double value) {
    return (value <= -99 || value >= 9999) && has(value);
  }

  /** Whether the value is a code in a signal whose measurements lie from low to high. */
  public static boolean isCode(double value, double low, double high) {
    double distance = Math.max(low - value, value - high);
    double size = Math.abs(value);
    boolean apart =
        (distance > high - low && distance > size / 2)
            || (size >= DISTINCT && distance > (high - low) / 10 && distance > size / 10)
            // However wide its range is, the signal has hardly been below 0.
            || (value <= -99 && low > value / 10);
    return apart && has(value);
  }

  /** Whether no sensor gives it: it is absurdly large, or the median of a code and a reading. */
  public static boolean isImpossible(double value, double low, double high) {
    double largest = Math.max(Math.abs(low), Math.abs(high));
    if (Math.abs(value) >= Math.max(ABSURD, ABSURD_FACTOR * largest)) {
      return high > low;
    }
    // A fault can multiply a reading, but hardly turns it round as well.
    if (value < 0 ? -value < (low >= 0 ? 2 : 20) * largest : value < 20 * largest) {
      return false;
    }
    double margin = Math.max((high - low) / 4, 1);
    for (double code : COMMONEST) {
      double reading = 2 * value - code;
      if (reading >= low - margin && reading <= high + margin) {
        return true;
      }
    }
    return false;
  }
}
