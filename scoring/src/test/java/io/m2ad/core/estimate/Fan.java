package io.m2ad.core.estimate;

import io.m2ad.core.Definitions;
import io.m2ad.core.detector.SensorScale;
import io.m2ad.core.model.Episode;
import io.m2ad.core.model.Episodes;
import io.m2ad.core.model.Manifest;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.ModelFit;
import io.m2ad.core.model.Score;
import io.m2ad.core.model.Scorer;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Preset;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A simulated fan whose sensors {@code s0}, {@code s1} and so on follow its {@code load}. Each
 * spans about 10, with noise of 0.1. Rows count from 0 at the end of the history.
 */
record Fan(Interval interval, int history, List<Row> rows) {

  static Fan of(int sensors, int history, int later) {
    return of(sensors, history, later, Interval.HOUR, t -> 1, t -> false);
  }

  /** {@code demand} is a factor on the usual load. */
  static Fan of(
      int sensors,
      int history,
      int later,
      Interval interval,
      IntToDoubleFunction demand,
      IntPredicate stopped) {
    Random random = new Random(1);
    List<Row> rows = new ArrayList<>();
    double wander = 0;
    for (int t = -history; t < later; t++) {
      wander = 0.8 * wander + 0.04 * random.nextGaussian();
      double load = demand.applyAsDouble(t) * (1 + 0.35 * Math.sin(t * Math.PI / 12) + wander);
      Map<String, Double> values = new HashMap<>(Map.of("load", stopped.test(t) ? 0 : load));
      for (int k = 0; k < sensors; k++) {
        double working = 20 + k % 7 + 10 * load + (k % 3 - 1) * 0.5 * load * load;
        values.put("s" + k, (stopped.test(t) ? 1 : working) + 0.1 * random.nextGaussian());
      }
      rows.add(Row.of(Instant.EPOCH.plus(interval.times(history + t)), values));
    }
    return new Fan(interval, history, rows);
  }

  /** A sensor reads so much more in each row; NaN takes its value away. */
  Fan plus(String sensor, IntToDoubleFunction more) {
    return new Fan(
        interval,
        history,
        IntStream.range(0, rows.size())
            .mapToObj(
                i -> {
                  Map<String, Double> values = new HashMap<>(rows.get(i).numbers());
                  values.merge(sensor, more.applyAsDouble(i - history), Double::sum);
                  values.values().removeIf(value -> value.isNaN());
                  return Row.of(rows.get(i).time(), values);
                })
            .toList());
  }

  /** A rise by half the range over two weeks, which then stays. */
  static IntToDoubleFunction wearFrom(int row) {
    return t -> 5 * Math.max(0, Math.min(1, (t - row) / 336.0));
  }

  Series past() {
    return new Series(interval, rows.subList(0, history));
  }

  List<Row> later() {
    return rows.subList(history, rows.size());
  }

  int rowAt(Instant time) {
    return (int) interval.gap(rows.get(history).time(), time) + 1;
  }

  Model model() {
    return model("{'covariates': ['load']}");
  }

  Model model(String settings) {
    return modelOf(past(), settings);
  }

  static Model modelOf(Series stored, String settings) {
    AssetDefinition definition = Definitions.of(settings).withInterval(stored.interval());
    Series past = definition.computed().addTo(stored);
    List<SensorScale> scales =
        past.signals().stream()
            .filter(name -> !definition.covariates().contains(name) && !definition.excludes(name))
            .map(name -> SensorScale.of(name, past.column(name)))
            .toList();
    List<Row> rows = past.rows();
    return ModelFit.of(
        new Manifest(
            "test",
            definition,
            rows.size(),
            rows.get(0).time(),
            rows.get(rows.size() - 1).time(),
            "",
            false,
            List.of()),
        new Follower(scales, definition.covariates()),
        scales.stream().mapToDouble(scale -> 1).toArray(),
        past,
        Preset.DEFAULT.refinements());
  }

  List<Score> scores(Model model) {
    return scores(model.openScorer());
  }

  List<Score> scores(Scorer scorer) {
    return later().stream().map(row -> scorer.accept(row).orElseThrow()).toList();
  }

  List<Episode> alerts(Model model) {
    Episodes episodes = new Episodes(24);
    scores(model).forEach(episodes);
    return episodes.all();
  }

  static String first(Score score) {
    return score.topSensors().get(0).signal();
  }
}
