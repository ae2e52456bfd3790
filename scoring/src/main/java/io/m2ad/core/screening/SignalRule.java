package io.m2ad.core.screening;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.series.KnownCodes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the history says of one signal's measurements.
 *
 * @param sensor false for a covariate
 * @param low its least measurement, as {@code high} is its greatest
 * @param codes those that the history had
 * @param zeroRows for how many rows in a row a 0 is taken for a dropout; 0 if it can be measured
 * @param dropsOut whether the history had such dropouts
 * @param repeatLimit the repeats of a value that chance does not explain; 0 if it often holds still
 * @param resting the values besides 0 at which it often stays
 */
record SignalRule(
    String signal,
    boolean sensor,
    double low,
    double high,
    List<Double> codes,
    int zeroRows,
    boolean dropsOut,
    int repeatLimit,
    List<Double> resting) {

  /** One that knows of nothing but codes. */
  static SignalRule forCodes(String signal, boolean sensor, double low, double high) {
    return new SignalRule(signal, sensor, low, high, List.of(), 0, false, 0, List.of());
  }

  /** Of a value outside its range; null if that may be a measurement. */
  @Nullable Flaw flawOf(double value) {
    if ((!codes.isEmpty() && codes.contains(value)) || KnownCodes.isCode(value, low, high)) {
      return Flaw.CODE;
    }
    return KnownCodes.isImpossible(value, low, high) ? Flaw.IMPOSSIBLE : null;
  }

  boolean isNoisy() {
    return repeatLimit > 0;
  }

  boolean restsAt(double value) {
    return value == 0 || resting.contains(value);
  }

  /** Not at either end of its range, where a fault may hold it, nor so near 0 that it idles. */
  boolean isWorking(double value) {
    return value > low && value < high && Math.abs(value) > (high - low) / 20;
  }

  boolean isUnusual(double value) {
    double margin = (high - low) / 10;
    return value < low - margin || value > high + margin;
  }

  void write(BinaryWriter out) {
    out.putString(signal)
        .putBoolean(sensor)
        .putDouble(low)
        .putDouble(high)
        .putList(codes, (code, o) -> o.putDouble(code))
        .putInt(zeroRows)
        .putBoolean(dropsOut)
        .putInt(repeatLimit)
        .putList(resting, (value, o) -> o.putDouble(value));
  }

  static SignalRule read(BinaryReader in) {
    return new SignalRule(
        in.getName(),
        in.getBoolean(),
        in.getDouble(),
        in.getDouble(),
        in.getList(BinaryReader::getDouble),
        in.getInt(),
        in.getBoolean(),
        in.getInt(),
        in.getList(BinaryReader::getDouble));
  }
}
