package io.m2ad.core.estimate;

import io.m2ad.core.baseline.Change;
import io.m2ad.core.baseline.Level;
import io.m2ad.core.baseline.Rebasing;
import io.m2ad.core.baseline.Tracker;
import io.m2ad.core.calibration.Calibration;
import io.m2ad.core.detector.Detector;
import io.m2ad.core.detector.SensorErrors;
import io.m2ad.core.estimate.Conditions.Mode;
import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.series.Row;
import io.m2ad.core.settings.Direction;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An {@link Estimator} at work on one asset, in step with its detector. It sees only the past. */
public final class Estimation {

  private final Estimator estimator;
  private final List<String> sensors;
  private final int lag;
  private final Accounts accounts;
  private final RunningErrors running;
  private final ErrorCorrections corrections;
  private final Direction[] directions;

  /** The rows whose errors the detector does not know yet. */
  private final Deque<Row> waiting = new ArrayDeque<>();

  private double[] terms;
  private boolean stopped;

  /** The latest row's time in seconds, and for how many more rows the averages are stale. */
  private long last;

  private int stale;

  Estimation(Estimator estimator, Detector detector, Tracker tracker) {
    this.estimator = estimator;
    sensors = detector.sensors();
    lag = detector.lag();
    accounts = new Accounts(estimator, tracker);
    running = new RunningErrors(estimator, accounts);
    corrections = new ErrorCorrections(estimator, tracker.usualErrors());
    terms = estimator.inputs.blank();
    directions = new Direction[sensors.size()];
    direct(Map.of());
  }

  /** From the next row on, the named sensors are harmful in one direction only. */
  public void direct(Map<String, Direction> named) {
    Arrays.setAll(directions, k -> named.getOrDefault(sensors.get(k), Direction.BOTH));
  }

  /**
   * Takes the row that the detector has taken, and estimates the one whose errors it now knows. If
   * there is one, {@link #account} must follow.
   *
   * @param errors what the detector gave for it
   */
  public @Nullable Estimate accept(
      Row newest, @Nullable SensorErrors errors, Function<Instant, Calibration> calibrationAt) {
    if ((errors == null || lag > 0) && !hasAnySensor(newest)) {
      return null;
    }
    waiting.add(newest);
    if (waiting.size() <= lag) {
      return null;
    }
    Row row = waiting.remove();
    estimator.inputs.advance(
        row, errors == null || lag > 0 ? new double[0] : errors.observed(), terms);
    long time = row.time().getEpochSecond();
    stale =
        time - last > estimator.limits.longGap() ? Inputs.ROWS_IN_AVERAGE : Math.max(0, stale - 1);
    last = time;
    boolean wasStopped = stopped;
    stopped = estimator.modes.stops().covers(row);
    if (stopped) {
      double[] none = new double[sensors.size()];
      Arrays.fill(none, Double.NaN);
      return new Estimate(
          row.time(), new Conditions(Mode.STOPPED, List.of()), none, new double[none.length], 0);
    }
    Modes.Novelty novelty = estimator.modes.noveltyOf(row, estimator.inputs, terms);
    Mode mode = wasStopped ? Mode.STARTING : estimator.modes.load().modeOf(terms);
    return running.estimate(
        row.time(),
        terms,
        new Conditions(mode, novelty.signals()),
        novelty.distance(),
        stale > 0,
        calibrationAt.apply(row.time()),
        directions);
  }

  private boolean hasAnySensor(Row row) {
    for (String sensor : sensors) {
      if (row.numbers().containsKey(sensor)) {
        return true;
      }
    }
    return false;
  }

  /** The detector's errors of the same row, without what is no fault of the machine's. */
  public SensorErrors excused(SensorErrors errors, Estimate estimate) {
    return corrections.from(errors, estimate.conditions(), directions, accounts);
  }

  /** Brings the accounts up to date, once the tracker has taken the detector's errors. */
  public void account(Estimate estimate, Rebasing rebasing) {
    if (stopped) {
      running.rest(estimate.time(), rebasing);
    } else {
      running.account(estimate.time(), rebasing);
    }
  }

  /** Each sensor's level after the latest row. Later rows do not change the list. */
  public List<Level> levels() {
    return accounts.levels();
  }

  /** The sensors that are not where the model has them. */
  public List<Change> watchList() {
    return accounts.watchList(directions);
  }

  public void save(BinaryWriter out) {
    out.putList(waiting, Row::write)
        .putDoubles(terms)
        .putBoolean(stopped)
        .putLong(last)
        .putInt(stale);
    accounts.save(out);
    running.save(out);
    corrections.save(out);
  }

  /** Goes on from what {@link #save} wrote. */
  public void restore(BinaryReader in) {
    waiting.addAll(in.getList(Row::read));
    terms = in.getDoubles();
    stopped = in.getBoolean();
    last = in.getLong();
    stale = in.getInt();
    accounts.restore(in);
    running.restore(in);
    corrections.restore(in);
  }
}
