package io.m2ad.benchmark;

import io.m2ad.benchmark.MachineTruth.Ramp;
import io.m2ad.benchmark.MachineTruth.Span;
import io.m2ad.core.model.Episode;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.Score;
import io.m2ad.core.model.Scorer;
import io.m2ad.core.model.SensorScore;
import io.m2ad.core.series.Row;
import io.m2ad.core.settings.Fields;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/** Makes one case's trials: of added wear and steps, of a real fault, and of healthy rows. */
final class LimitTrials {
  static final String REAL = "bearings";
  static final String HEALTHY = "healthy rows";

  /** The limits of added wear lie so many rises above the history's 99th percentile. */
  private static final double[] RISES_TO_LIMIT = {0.5, 1};

  /** Those of a bearing are so many times the history's median. */
  private static final double[] TIMES_USUAL = {1.5, 2, 2.5, 3, 4, 5};

  /** Wear goes on for so many times its ramp's rows, at most. */
  private static final int LONGEST_WEAR = 4;

  private static final int ASKED_PER_RUN = 9;
  private static final int ASKED_ON_HEALTHY_ROWS = 40;

  /** Healthy rows raise few alerts, so each trial has a made-up one of so many rows. */
  private static final int FALSE_ALERT_ROWS = 24;

  private final MachineTruth truth;
  private final LabelledAsset.Rows rows;
  private final Model model;
  private final Consumer<LimitTrial> trials;
  private final Playback unworn;

  /** How things stood before each ramp's first row. */
  private final Map<Integer, Playback> before = new HashMap<>();

  private LimitTrials(
      MachineTruth truth, LabelledAsset.Rows rows, Model model, Consumer<LimitTrial> trials) {
    this.truth = truth;
    this.rows = rows;
    this.model = model;
    this.trials = trials;
    this.unworn = new Playback(model.openScorer());
  }

  static boolean hasAny(MachineCase machine) {
    return !machine.truth().wear().isEmpty() || machine.family().equals(REAL);
  }

  static void of(
      MachineCase machine, LabelledAsset.Rows rows, Model model, Consumer<LimitTrial> trials) {
    LimitTrials all = new LimitTrials(machine.truth(), rows, model, trials);
    all.playUnworn();
    for (Ramp ramp : machine.truth().wear()) {
      for (WearShape shape : WearShape.values()) {
        all.added(ramp, shape);
      }
    }
    if (machine.family().equals(REAL)) {
      machine.truth().faults().forEach(all::real);
    }
    rows.sensors().forEach(all::healthy);
  }

  private void playUnworn() {
    List<Row> live = rows.test().rows();
    for (int i = 0; i < live.size(); i++) {
      int row = i;
      if (truth.wear().stream().anyMatch(ramp -> ramp.firstRow() == row)) {
        before.put(row, unworn.copy());
      }
      unworn.play(live.get(row));
    }
  }

  private void added(Ramp ramp, WearShape shape) {
    List<Row> live = rows.test().rows();
    int length = ramp.lastRow() - ramp.firstRow() + 1;
    int most = (shape == WearShape.STEP ? 1 : LONGEST_WEAR) * length;
    double[] rises =
        shape.over(Math.min(most, live.size() - ramp.firstRow()), length, ramp.firstRow());
    List<Row> worn = new ArrayList<>();
    for (int i = 0; i < rises.length; i++) {
      worn.add(plus(live.get(ramp.firstRow() + i), ramp.sensor(), rises[i] * ramp.rise()));
    }
    Playback run = before.getOrDefault(ramp.firstRow(), unworn).copy();
    int played = 0;
    for (double toLimit : RISES_TO_LIMIT) {
      double limit = percentile(ramp.sensor(), 99) + toLimit * ramp.rise();
      Optional<Instant> reached =
          shape == WearShape.STEP ? Optional.empty() : firstAt(limit, ramp.sensor(), worn);
      if (reached.isPresent() || shape == WearShape.STEP) {
        Instant end = reached.orElse(worn.get(worn.size() - 1).time());
        while (played < worn.size() && worn.get(played).time().isBefore(end)) {
          run.play(worn.get(played++));
        }
        for (int row : run.evenlyBetween(worn.get(0).time(), end)) {
          trials.accept(
              run.trial(Fields.spelling(shape), row, ramp.sensor(), limit, reached.orElse(null)));
        }
      }
    }
  }

  private void real(Span fault) {
    List<Row> atFault =
        rows.test().rows().stream().filter(row -> fault.contains(row.time())).toList();
    for (String sensor : fault.sensors()) {
      for (double times : TIMES_USUAL) {
        double limit = times * percentile(sensor, 50);
        firstAt(limit, sensor, atFault)
            .ifPresent(
                reached -> {
                  for (int row : unworn.evenlyBetween(fault.first(), reached)) {
                    trials.accept(unworn.trial(REAL, row, sensor, limit, reached));
                  }
                });
      }
    }
  }

  private void healthy(String sensor) {
    double top = percentile(sensor, 99);
    double limit = top + (top - percentile(sensor, 1)) / 4;
    List<Score> all = unworn.scores;
    int step = Math.max(FALSE_ALERT_ROWS, all.size() / ASKED_ON_HEALTHY_ROWS);
    for (int end = step; end <= all.size(); end += step) {
      List<Score> alert = all.subList(end - FALSE_ALERT_ROWS, end);
      if (alert.stream()
          .allMatch(row -> truth.isHealthy(row.time()) && !truth.excuses(row.time(), sensor))) {
        List<Score> scores = new ArrayList<>(all.subList(0, end - FALSE_ALERT_ROWS));
        alert.forEach(row -> scores.add(blamedOn(sensor, row)));
        trials.accept(new LimitTrial(HEALTHY, scores, alert.get(0).time(), sensor, limit, null));
      }
    }
  }

  private static Score blamedOn(String sensor, Score row) {
    List<SensorScore> blamed =
        row.sensors().stream()
            .filter(one -> one.signal().equals(sensor))
            .map(
                one ->
                    new SensorScore(
                        sensor,
                        one.system(),
                        1,
                        one.observed(),
                        one.expected(),
                        one.error(),
                        one.level(),
                        null,
                        one.band(),
                        Map.of()))
            .toList();
    return new Score(row.time(), 2 * row.threshold(), row.threshold(), 0, blamed, row.conditions());
  }

  private double percentile(String sensor, double percent) {
    return StatUtils.percentile(
        rows.train().rows().stream()
            .filter(row -> row.numbers().containsKey(sensor))
            .mapToDouble(row -> row.number(sensor))
            .toArray(),
        percent);
  }

  private static Optional<Instant> firstAt(double limit, String sensor, List<Row> rows) {
    return rows.stream()
        .filter(row -> row.numbers().containsKey(sensor) && row.number(sensor) >= limit)
        .map(Row::time)
        .findFirst();
  }

  private static Row plus(Row row, String sensor, double added) {
    Map<String, Double> numbers = new LinkedHashMap<>(row.numbers());
    numbers.computeIfPresent(sensor, (name, value) -> value + added);
    return new Row(row.time(), numbers, row.texts());
  }

  /** Scores so far, and the alert that was firing at each. */
  private final class Playback {
    private final Scorer scorer;
    private final List<Score> scores = new ArrayList<>();
    private final List<@Nullable Episode> alerts = new ArrayList<>();

    Playback(Scorer scorer) {
      this.scorer = scorer;
    }

    Playback copy() {
      Playback copy = new Playback(model.restoreScorer(scorer.save()));
      copy.scores.addAll(scores);
      copy.alerts.addAll(alerts);
      return copy;
    }

    void play(Row row) {
      scorer
          .accept(row)
          .ifPresent(
              score -> {
                scores.add(score.with(List.copyOf(score.sensors())));
                alerts.add(
                    Episode.advance(
                        alerts.isEmpty() ? null : alerts.get(alerts.size() - 1),
                        score,
                        model.manifest().definition().resolveAfter()));
              });
    }

    /** The rows after each tenth of the way. */
    int[] evenlyBetween(Instant from, Instant to) {
      int first = rowsBefore(from);
      int count = rowsBefore(to) - first;
      return IntStream.rangeClosed(1, count == 0 ? 0 : ASKED_PER_RUN)
          .map(i -> first + i * count / (ASKED_PER_RUN + 1))
          .distinct()
          .toArray();
    }

    private int rowsBefore(Instant time) {
      return (int) scores.stream().filter(score -> score.time().isBefore(time)).count();
    }

    LimitTrial trial(String kind, int row, String sensor, double limit, @Nullable Instant reached) {
      Episode alert = alerts.get(row);
      return new LimitTrial(
          kind,
          List.copyOf(scores.subList(0, row + 1)),
          alert == null || alert.resolved() ? null : alert.start(),
          sensor,
          limit,
          reached);
    }
  }
}
