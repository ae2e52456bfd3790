package io.m2ad.core.estimate;

import io.m2ad.core.baseline.Change;
import io.m2ad.core.baseline.Level;
import io.m2ad.core.baseline.Rebasing;
import io.m2ad.core.baseline.SensorAccount;
import io.m2ad.core.baseline.Tracker;
import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.settings.Direction;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Every sensor's account of change, for levels that are in the sensors' ranges. */
final class Accounts {

  /** Drift is listed from this share of the limit on, and again each time it moves as far. */
  private static final double NOTABLE = 0.5;

  private final Estimator estimator;
  private final SensorAccount[] accounts;

  /** For each sensor, the step that is taken as normal, and the scatter about it. */
  final double[] steps;

  final double[] scatters;
  private boolean anyStepped;

  /** Replaced and never written to, as scores keep it. */
  private List<Level> levels = List.of();

  Accounts(Estimator estimator, Tracker tracker) {
    this.estimator = estimator;
    accounts =
        tracker.accounts(
            k -> lastingLimit(k, 1), k -> lastingLimit(k, -1), Levels.EVERY[Levels.MIDDLE]);
    steps = new double[accounts.length];
    scatters = new double[accounts.length];
    refresh();
  }

  /** The least level that raises an alert for as long as it lasts, in the sensor's own unit. */
  private double lastingLimit(int sensor, int side) {
    return range(sensor)
        * estimator.limits.frozen().stream()
            .mapToDouble(sides -> sides.toward(side, sensor))
            .min()
            .orElseThrow();
  }

  private double range(int sensor) {
    return estimator.inputs.signals().get(sensor).range();
  }

  boolean isAnyStepped() {
    return anyStepped;
  }

  boolean isStepped(int sensor) {
    return steps[sensor] != 0 || scatters[sensor] != 1;
  }

  /** As {@link SensorAccount#next}; if any level may have moved, {@link #refresh} must follow. */
  boolean next(int sensor, double level, Instant time, Rebasing rebasing) {
    return accounts[sensor].next(level, time, rebasing);
  }

  /** Lists the drift that is now followed, for the sensors that it comes from. */
  void follow(float[] drifts, Regression regression, Instant time) {
    Limits.Sides sides = estimator.limits.following().get(Levels.LONG);
    double[] sizes = new double[drifts.length];
    double[] limits = new double[drifts.length];
    Arrays.setAll(sizes, track -> drifts[track]);
    Arrays.setAll(limits, track -> sides.toward(drifts[track], track));
    Attribution attribution = new Attribution(sizes, limits, regression);
    for (int k = 0; k < accounts.length; k++) {
      double own = sizes[k] - attribution.byOthers(k);
      double notable = NOTABLE * sides.toward(own, k);
      double listed = accounts[k].drift() / range(k);
      if (listed != 0 && Math.abs(own) < notable / 2) {
        accounts[k].follow(0, time);
      } else if (Math.abs(own - listed) > notable) {
        accounts[k].follow(own * range(k), time);
      }
    }
  }

  /** Reads the accounts again, and says whether any step has changed. */
  boolean refresh() {
    double[] before = steps.clone();
    Arrays.setAll(steps, k -> accounts[k].step() / range(k));
    Arrays.setAll(scatters, k -> accounts[k].scatter());
    anyStepped = IntStream.range(0, accounts.length).anyMatch(this::isStepped);
    Level[] all = new Level[accounts.length];
    Arrays.setAll(all, k -> accounts[k].level());
    levels = Collections.unmodifiableList(Arrays.asList(all));
    return !Arrays.equals(before, steps);
  }

  List<Level> levels() {
    return levels;
  }

  List<Change> watchList(Direction[] directions) {
    List<Change> changes = new ArrayList<>();
    for (int k = 0; k < accounts.length; k++) {
      accounts[k].change(directions[k]).ifPresent(changes::add);
    }
    return changes;
  }

  void save(BinaryWriter out) {
    Arrays.stream(accounts).forEach(account -> account.save(out));
  }

  void restore(BinaryReader in) {
    Arrays.stream(accounts).forEach(account -> account.restore(in));
    refresh();
  }
}
