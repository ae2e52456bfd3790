package io.m2ad.lifecycle;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.m2ad.core.detector.Detector;
import io.m2ad.core.detector.ErrorStream;
import io.m2ad.core.detector.SensorErrors;
import io.m2ad.core.detector.SensorScale;
import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.model.Manifest;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.ModelFit;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.settings.Preset;
import io.m2ad.lifecycle.journal.Anomaly;
import io.m2ad.lifecycle.journal.Feedback;
import io.m2ad.lifecycle.journal.Journal;
import io.m2ad.lifecycle.journal.Shift;
import io.m2ad.lifecycle.shift.Course;
import io.m2ad.lifecycle.shift.Finding;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Six sensors of unit noise, and models that forecast one fixed level for them. */
public final class Bench {
  public static final List<String> SENSORS =
      List.of("x/a/mean", "x/b/mean", "x/c/mean", "y/d/mean", "y/e/mean", "z/f/mean");
  public static final String A = SENSORS.get(0);
  public static final int HISTORY = 1000;
  public static final Pace PACE = new Pace(Interval.HOUR, 1);
  public static final Model MODEL = model(rows(0, HISTORY, t -> 0), 0);

  private Bench() {}

  public static Instant hour(int index) {
    return Instant.ofEpochSecond(3600L * index);
  }

  public static TimeRange hours(int from, int to) {
    return new TimeRange(hour(from), hour(to));
  }

  public static AssetDefinition definition(String json) {
    return AssetDefinition.from(
            Fields.parse(new ObjectMapper(), json.replace('\'', '"').getBytes(UTF_8)))
        .withInterval(Interval.HOUR);
  }

  /** With the first sensor shifted. */
  public static List<Row> rows(int from, int to, IntToDoubleFunction shift) {
    SplittableRandom random = new SplittableRandom(from);
    return IntStream.range(from, to)
        .mapToObj(
            t -> {
              Map<String, Double> values = new HashMap<>();
              SENSORS.forEach(
                  name ->
                      values.put(
                          name,
                          random.nextGaussian() + (name.equals(A) ? shift.applyAsDouble(t) : 0)));
              return Row.of(hour(t), values);
            })
        .toList();
  }

  /** It expects {@code level} of the first sensor, and 0 of the others. */
  public static Model model(List<Row> history, double level) {
    return model(history, level, List.of());
  }

  /** A sibling's rows, and then so many of the machine's own. */
  static Model borrowedAt(int ownRows) {
    return model(rows(-HISTORY, ownRows, t -> 0), 0, List.of("sibling"));
  }

  private static Model model(List<Row> history, double level, List<String> lenders) {
    Manifest manifest =
        new Manifest(
            "test",
            definition("{}"),
            history.size(),
            lenders.isEmpty() ? history.get(0).time() : hour(0),
            history.get(history.size() - 1).time(),
            "00",
            history.size() < HISTORY,
            List.of(),
            JsonNodeFactory.instance.objectNode(),
            lenders);
    Series series = new Series(Interval.HOUR, history);
    double[] units =
        SENSORS.stream()
            .mapToDouble(name -> SensorScale.of(name, series.column(name)).halfRange())
            .toArray();
    return ModelFit.of(
        manifest,
        new Fixed(level, units),
        new double[] {1, 1, 1, 1, 1, 1},
        series,
        Preset.DEFAULT.refinements());
  }

  public static Journal journal(
      List<Anomaly> anomalies, List<Shift> shifts, TimeRange... maintenance) {
    return new Journal(PACE, anomalies, shifts, List.of(maintenance), List.of(), Set.of());
  }

  public static Anomaly firing(int start, Feedback feedback) {
    return new Anomaly(hour(start), null, false, List.of(A), feedback);
  }

  public static Anomaly ended(int start, int end, boolean recovered, Feedback feedback) {
    return new Anomaly(hour(start), hour(end), recovered, List.of(A), feedback);
  }

  public static Finding finding(Course course, int since, int levelFrom, boolean afterMaintenance) {
    return new Finding(
        course,
        hour(since),
        hour(levelFrom),
        afterMaintenance ? hour(levelFrom) : null,
        List.of(new Finding.Moved(A, course, 9, 9, false)));
  }

  public static Shift shift(Course course, int since) {
    return Shift.found(1, 1, hour(since + 100), finding(course, since, since, false));
  }

  private record Fixed(double level, double[] units) implements Detector, ErrorStream {
    @Override
    public boolean givesResiduals() {
      return true;
    }

    @Override
    public List<String> sensors() {
      return SENSORS;
    }

    @Override
    public List<String> covariates() {
      return List.of();
    }

    @Override
    public int lag() {
      return 0;
    }

    @Override
    public ErrorStream open() {
      return this;
    }

    @Override
    public ErrorStream restore(BinaryReader state) {
      return this;
    }

    @Override
    public Optional<SensorErrors> accept(Row row) {
      double[] observed = SENSORS.stream().mapToDouble(row::number).toArray();
      double[] expected = {level, 0, 0, 0, 0, 0};
      return Optional.of(
          new SensorErrors(
              row.time(),
              observed,
              expected,
              IntStream.range(0, units.length)
                  .mapToDouble(k -> (observed[k] - expected[k]) / units[k])
                  .toArray()));
    }

    @Override
    public void write(BinaryWriter out) {}

    @Override
    public void save(BinaryWriter out) {}
  }
}
