package io.m2ad.core.baseline;

import io.m2ad.core.detector.SensorErrors;
import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Re-bases and smooths one asset's raw errors, row by row. Not for use by several threads. */
public final class Tracker {
  private final Baseline baseline;
  private final @Nullable ChangeRules rules;
  private final SensorTracker[] sensors;
  private final Thinning thinning;

  /** Replaced and never written to, as scores keep it. */
  private Level[] levels;

  /** One that counts in rows, and re-bases steps by itself. */
  public Tracker(Baseline baseline) {
    this(baseline, null);
  }

  /** With rules, each sensor's {@link #accounts account} decides on its steps. */
  public Tracker(Baseline baseline, @Nullable ChangeRules rules) {
    this.baseline = baseline;
    this.rules = rules;
    thinning = baseline.thinning();
    sensors =
        baseline.sensors().stream()
            .map(
                usual ->
                    rules == null
                        ? new SensorTracker(baseline, usual)
                        : new SensorTracker(baseline, rules, usual))
            .toArray(SensorTracker[]::new);
    levels = currentLevels();
  }

  /** A row's errors as the mixtures see them, with NaN for a missing one. */
  public double[] next(SensorErrors row, Rebasing rebasing) {
    double[] raw = thinning.undone(row.errors());
    double[] errors = new double[sensors.length];
    boolean moved = false;
    for (int k = 0; k < errors.length; k++) {
      errors[k] =
          sensors[k].next(
              sensors[k].usual().softened(raw[k], row.observed()[k]), row.time(), rebasing);
      moved |= !Objects.equals(sensors[k].level(), levels[k]);
    }
    if (moved) {
      levels = currentLevels();
    }
    return errors;
  }

  /**
   * What {@link #next} would give for the last of these rows, at the present levels and with no
   * rows before them. It spoils the smoothing, and so is for a {@link #copy}.
   */
  public double[] anew(List<SensorErrors> rows) {
    List<double[]> raws = rows.stream().map(row -> thinning.undone(row.errors())).toList();
    double[] errors = new double[sensors.length];
    Arrays.setAll(
        errors,
        k ->
            sensors[k].anew(
                IntStream.range(0, rows.size())
                    .mapToDouble(
                        t -> sensors[k].usual().softened(raws.get(t)[k], rows.get(t).observed()[k]))
                    .toArray()));
    return errors;
  }

  public List<UsualError> usualErrors() {
    return baseline.sensors();
  }

  public Tracker copy() {
    BinaryWriter out = new BinaryWriter();
    save(out);
    return restore(baseline, rules, new BinaryReader(out.toBytes()));
  }

  /** Each sensor's level after the latest row. Later rows do not change the list. */
  public List<Level> levels() {
    return Collections.unmodifiableList(Arrays.asList(levels));
  }

  public void save(BinaryWriter out) {
    Arrays.stream(sensors).forEach(sensor -> sensor.save(out));
  }

  /**
   * A new account for each sensor.
   *
   * @param limitAbove of a sensor's estimate, in its own unit, as is {@code limitBelow}
   * @param every the rows for which an account gets one level
   */
  public SensorAccount[] accounts(
      IntToDoubleFunction limitAbove, IntToDoubleFunction limitBelow, int every) {
    ChangeRules sampled = Objects.requireNonNull(rules).sampled(every);
    SensorAccount[] accounts = new SensorAccount[sensors.length];
    Arrays.setAll(
        accounts,
        k ->
            new SensorAccount(
                sensors[k], sampled, limitAbove.applyAsDouble(k), limitBelow.applyAsDouble(k)));
    return accounts;
  }

  public static Tracker restore(Baseline baseline, BinaryReader in) {
    return restore(baseline, null, in);
  }

  public static Tracker restore(Baseline baseline, @Nullable ChangeRules rules, BinaryReader in) {
    Tracker tracker = new Tracker(baseline, rules);
    Arrays.stream(tracker.sensors).forEach(sensor -> sensor.restore(in));
    tracker.levels = tracker.currentLevels();
    return tracker;
  }

  private Level[] currentLevels() {
    return Arrays.stream(sensors).map(SensorTracker::level).toArray(Level[]::new);
  }
}
