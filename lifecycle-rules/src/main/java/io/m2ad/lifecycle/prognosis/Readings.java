package io.m2ad.lifecycle.prognosis;

import io.m2ad.core.estimate.Conditions;
import io.m2ad.core.model.Score;
import io.m2ad.core.model.SensorScore;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * One sensor's rows while the machine ran, oldest first. Those of a sensor that reads too low are
 * negated, so that wear always rises.
 *
 * @param errors observed less expected: what the load and the weather do not explain
 * @param sign -1 if they are negated, else 1
 * @param alertRows how many of the newest are the alert's
 */
record Readings(List<Instant> times, double[] observed, double[] errors, int sign, int alertRows) {
  /** The median of so many of the newest errors says where the sensor stands. */
  private static final int NEWEST = 15;

  static Readings of(List<Score> rows, String signal, Instant start) {
    List<Instant> times = new ArrayList<>();
    List<SensorScore> own = new ArrayList<>();
    for (Score row : rows) {
      if (row.conditions().mode() != Conditions.Mode.STOPPED) {
        for (SensorScore sensor : row.sensors()) {
          if (sensor.signal().equals(signal)) {
            times.add(row.time());
            own.add(sensor);
          }
        }
      }
    }
    int size = own.size();
    int alertRows = (int) times.stream().filter(time -> !time.isBefore(start)).count();
    double[] observed = own.stream().mapToDouble(SensorScore::observed).toArray();
    double[] errors;
    if (own.stream().anyMatch(sensor -> sensor.band() > 0)) {
      errors = own.stream().mapToDouble(one -> one.observed() - one.expected()).toArray();
    } else {
      // The model has only a forecast, and that follows the wear.
      double usual = median(observed, 0, Math.min(size, Math.max(1, size - alertRows)));
      errors = Arrays.stream(observed).map(value -> value - usual).toArray();
    }
    int sign = median(errors, size - Math.min(alertRows, NEWEST), size) < 0 ? -1 : 1;
    return new Readings(times, times(sign, observed), times(sign, errors), sign, alertRows);
  }

  int size() {
    return errors.length;
  }

  Instant newest() {
    return times.get(size() - 1);
  }

  /** Of the errors from one row up to but not including another. */
  double medianError(int from, int to) {
    return median(errors, from, to);
  }

  private static double median(double[] values, int from, int to) {
    return new Median().evaluate(Arrays.copyOfRange(values, from, to));
  }

  private static double[] times(int sign, double[] values) {
    return Arrays.stream(values).map(value -> sign * value).toArray();
  }
}
