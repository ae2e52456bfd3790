package io.m2ad.lifecycle.shift;

import io.m2ad.core.detector.SensorErrors;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.Score;
import io.m2ad.core.model.SensorScore;
import io.m2ad.core.series.TimeRange;
import io.m2ad.lifecycle.Pace;
import io.m2ad.lifecycle.Rows;
import io.m2ad.lifecycle.Situation;
import io.m2ad.lifecycle.journal.Journal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Compares a model's stored errors with those of its training, sensor by sensor.
 *
 * @param ignored sensors that are silent, stuck or excluded
 * @param known sensors that an open shift already names
 */
public record ShiftDetection(
    Model model, Pace pace, List<TimeRange> maintenance, Set<String> ignored, Set<String> known) {
  /**
   * The rows that show whether a sensor has shifted: a window, and as many to warm the smoothing
   * up.
   */
  private static final int RECENT = 2 * Rows.WINDOW;

  /** The most rows that are looked at for how a shift came about: half a year of hours. */
  public static final int LOOK_BACK = 26 * Rows.WINDOW;

  /** A score's raw errors, in the order of the model's sensors. */
  public static SensorErrors errorsOf(Score score, List<String> sensors) {
    double[] observed = new double[sensors.size()];
    Arrays.fill(observed, Double.NaN);
    SensorErrors row = new SensorErrors(score.time(), observed, observed.clone(), observed.clone());
    for (SensorScore sensor : score.sensors()) {
      int k = sensors.indexOf(sensor.signal());
      row.observed()[k] = sensor.observed();
      row.expected()[k] = sensor.expected();
      row.errors()[k] = sensor.error();
    }
    return row;
  }

  public static ShiftDetection of(Model model, Journal journal, Set<String> ignored) {
    return new ShiftDetection(
        model,
        journal.pace(),
        journal.maintenance(),
        ignored,
        Set.copyOf(journal.openShift().map(shift -> shift.finding().signals()).orElse(List.of())));
  }

  /**
   * The test as of the newest row. It looks far back only if a sensor has shifted.
   *
   * @param newest gives up to so many of the newest rows that its pace samples under the model,
   *     oldest first
   * @param beganNormal whether the asset was normal when the model was put to use
   */
  public Situation.Tested asOf(IntFunction<List<SensorErrors>> newest, boolean beganNormal) {
    List<SensorErrors> recent = newest.apply(RECENT);
    List<SensorErrors> rows = shifted(recent).isEmpty() ? recent : newest.apply(LOOK_BACK);
    return new Situation.Tested(
        rows.get(rows.size() - 1).time(),
        find(rows, beganNormal && rows.size() < LOOK_BACK).orElse(null));
  }

  /**
   * The shift as of the newest row, if there is one.
   *
   * @param startsNormal whether the asset is known to have been normal just before these rows
   */
  public Optional<Finding> find(List<SensorErrors> rows, boolean startsNormal) {
    List<Trend> trends = new ArrayList<>();
    List<Finding.Moved> moved = new ArrayList<>();
    for (SensorPast past : shifted(rows)) {
      Trend trend = Trend.of(past, maintenance, startsNormal);
      trends.add(trend);
      double ratio =
          past.level(past.size() - Rows.WINDOW)
              / Math.max(past.usual().mean(), past.usual().high() / 2);
      moved.add(
          new Finding.Moved(
              past.usual().signal(), trend.course(), ratio, past.newestOffset(), trend.minor()));
    }
    if (trends.isEmpty()) {
      return Optional.empty();
    }
    moved.sort(Comparator.comparingDouble(Finding.Moved::errorRatio).reversed());
    List<Trend> deciding = deciding(trends);
    return Optional.of(
        new Finding(
            Collections.max(deciding.stream().map(Trend::course).toList()),
            Collections.min(deciding.stream().map(Trend::since).toList()),
            Collections.max(deciding.stream().map(Trend::levelFrom).toList()),
            deciding.stream().allMatch(Trend::afterMaintenance),
            moved));
  }

  /**
   * A step disturbs the forecasts of other sensors, whose errors are too noisy to judge. Of those,
   * only one that was growing well before it counts.
   */
  private List<Trend> deciding(List<Trend> trends) {
    Instant wellBefore =
        trends.stream()
            .filter(trend -> !trend.minor())
            .map(trend -> trend.since().minus(pace.window()))
            .min(Comparator.naturalOrder())
            .orElse(null);
    return wellBefore == null
        ? trends
        : trends.stream()
            .filter(
                trend ->
                    !trend.minor()
                        || (trend.course() == Course.DEGRADATION
                            && trend.since().isBefore(wellBefore)))
            .toList();
  }

  private List<SensorPast> shifted(List<SensorErrors> all) {
    // Maintenance may have been recorded after its rows were scored.
    List<SensorErrors> rows =
        all.stream()
            .filter(row -> maintenance.stream().noneMatch(window -> window.contains(row.time())))
            .toList();
    List<String> sensors = model.detector().sensors();
    return IntStream.range(0, sensors.size())
        .filter(k -> !ignored.contains(sensors.get(k)))
        .mapToObj(k -> SensorPast.of(model, k, rows))
        .filter(past -> past.size() >= Rows.WINDOW)
        .filter(
            past ->
                known.contains(past.usual().signal()) ? past.isStillShifted() : past.hasShifted())
        .toList();
  }
}
