package io.m2ad.core.baseline;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.settings.ErrorKind;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * How large a sensor's raw errors are in its history.
 *
 * @param unit what an error of 1 is in the sensor's own unit; 0 if errors have no unit
 * @param mean their mean size
 * @param high the mean size that nine blocks of rows in ten stay under
 */
public record UsualError(
    String signal, ErrorKind kind, double unit, Switching switching, double mean, double high) {
  /** The share of healthy blocks that stay under {@link #high}. */
  static final double UNDER_HIGH = 0.9;

  /**
   * From softened errors in which NaN is a missing one; {@code least} is a floor under {@link
   * #high}.
   */
  public static UsualError of(
      String signal,
      ErrorKind kind,
      double unit,
      Switching switching,
      double[] errors,
      double least) {
    double[] sizes = Arrays.stream(errors).filter(Double::isFinite).map(Math::abs).toArray();
    int rows = Math.min(ChangeRules.IN_ROWS.blockRows(), sizes.length);
    double[] blocks =
        IntStream.range(0, sizes.length / rows)
            .mapToDouble(block -> StatUtils.mean(sizes, block * rows, rows))
            .toArray();
    return new UsualError(
        signal,
        kind,
        unit,
        switching,
        StatUtils.mean(sizes),
        Math.max(least, StatUtils.percentile(blocks, 100 * UNDER_HIGH)));
  }

  public double softened(double error, double observed) {
    return switching.softened(error, observed, unit);
  }

  /** The mean size of errors beyond which no drift is forgiven. */
  public double driftBound() {
    return SensorTracker.MOST_DRIFT * high;
  }

  void write(BinaryWriter out) {
    out.putString(signal).putString(kind.name()).putDouble(unit);
    switching.write(out);
    out.putDouble(mean).putDouble(high);
  }

  static UsualError read(BinaryReader in) {
    return new UsualError(
        in.getName(),
        ErrorKind.valueOf(in.getString()),
        in.getDouble(),
        Switching.read(in),
        in.getDouble(),
        in.getDouble());
  }
}
