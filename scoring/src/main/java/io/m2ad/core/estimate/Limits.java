package io.m2ad.core.estimate;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import java.util.List;

/**
 * Each track's own limits, in its sensor's range. A level is tested as it is, and less its drift:
 * the first finds slow wear, and the second keeps the margin small.
 *
 * @param frozen for each scale, the limits of a level as it is
 * @param following for each scale, those of a level less its drift
 * @param leeway how many times wider the frozen limits are for a history of minutes
 * @param bands for each sensor, the error that nearly all healthy rows stay within
 * @param usualGaps for each sensor, how many rows usually lack it between two values
 * @param driftRows over how many rows the drift is taken
 * @param rows how many the limits were fitted to
 * @param patience for how many rows a limit must have been passed before a row is flagged
 * @param longGap the seconds between two rows that were rare in the history
 */
record Limits(
    List<Sides> frozen,
    List<Sides> following,
    double leeway,
    float[] bands,
    float[] usualGaps,
    int driftRows,
    int rows,
    int patience,
    long longGap) {

  /** For each track, how far above and how far below; errors are often skewed. */
  record Sides(float[] above, float[] below) {

    double toward(double error, int track) {
      return error > 0 ? above[track] : below[track];
    }

    float least(int track) {
      return Math.min(above[track], below[track]);
    }

    private Sides allowing(double more) {
      return new Sides(joined(above, more), joined(below, more));
    }

    private void write(BinaryWriter out) {
      out.putFloats(above).putFloats(below);
    }

    private static Sides read(BinaryReader in) {
      return new Sides(in.getFloats(), in.getFloats());
    }
  }

  /**
   * For a model of another machine. The two may differ by {@code apart} of each sensor's range,
   * which is much for a sensor with close limits, and nothing for a noisy one.
   */
  Limits allowing(double apart) {
    double limit = LimitFit.MARGIN * apart;
    return new Limits(
        frozen.stream().map(sides -> sides.allowing(LimitFit.FROZEN_MARGIN * limit)).toList(),
        following.stream().map(sides -> sides.allowing(limit)).toList(),
        leeway,
        joined(bands, apart),
        usualGaps,
        driftRows,
        rows,
        patience,
        longGap);
  }

  /** As independent errors add up. */
  private static float[] joined(float[] sizes, double more) {
    float[] joined = new float[sizes.length];
    for (int i = 0; i < joined.length; i++) {
      joined[i] = (float) Math.sqrt((double) sizes[i] * sizes[i] + more * more);
    }
    return joined;
  }

  void write(BinaryWriter out) {
    out.putList(frozen, Sides::write)
        .putList(following, Sides::write)
        .putDouble(leeway)
        .putFloats(bands)
        .putFloats(usualGaps)
        .putInt(driftRows)
        .putInt(rows)
        .putInt(patience)
        .putLong(longGap);
  }

  static Limits read(BinaryReader in) {
    return new Limits(
        in.getList(Sides::read),
        in.getList(Sides::read),
        in.getDouble(),
        in.getFloats(),
        in.getFloats(),
        in.getInt(),
        in.getInt(),
        in.getInt(),
        in.getLong());
  }
}
