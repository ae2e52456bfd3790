package io.m2ad.benchmark;

import io.m2ad.benchmark.LabelledAsset.Truth;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The counts behind every metric. They add up over assets, so that each metric is of the pooled
 * counts.
 */
record Tally(Map<Count, Double> counts) {
  /** An alert is a run of flagged rows, widened by this many on each side, with overlaps merged. */
  static final int WIDENING = 50;

  enum Count {
    RUNS,
    ANOMALIES,
    FOUND,
    ALERTS,
    FALSE_ALERTS,
    DELAY,
    NORMAL_ROWS,
    NORMAL_FLAGGED,
    NORMAL_UNDER_ALERT,
    ANOMALOUS_ROWS,
    ANOMALOUS_FLAGGED,
    RANKED_RUNS,
    AVERAGE_PRECISION,
    EXPLAINED,
    TOP_1,
    TOP_5,
    IPS_ROWS,
    IPS_HITS,
    CPU_SECONDS
  }

  static Tally empty() {
    return new Tally(new TreeMap<>());
  }

  static Tally of(Truth truth, Verdicts verdicts, List<String> sensors) {
    Tally tally = empty();
    tally.add(Count.RUNS, 1);
    boolean[] underAlert =
        Run.marks(
            Run.of(verdicts.flags()).stream().map(run -> run.widened(WIDENING)).toList(),
            verdicts.flags().length);
    tally.countRows(truth.anomalous(), verdicts.flags(), underAlert);
    tally.countEvents(Run.of(truth.anomalous()), Run.of(underAlert), verdicts.flags());
    if (tally.get(Count.ANOMALIES) > 0) {
      tally.add(Count.RANKED_RUNS, 1);
      tally.add(Count.AVERAGE_PRECISION, averagePrecision(truth.anomalous(), verdicts.scores()));
    }
    if (verdicts.blame().length > 0) {
      truth
          .causes()
          .forEach((anomaly, causes) -> tally.countExplanation(anomaly, causes, verdicts, sensors));
    }
    return tally;
  }

  double get(Count count) {
    return counts.getOrDefault(count, 0.0);
  }

  void add(Count count, double amount) {
    counts.merge(count, amount, Double::sum);
  }

  /** NaN if there is nothing to divide by. */
  double ratio(Count part, Count whole) {
    return get(part) / get(whole);
  }

  double eventF(double beta) {
    return f(beta, eventPrecision(), ratio(Count.FOUND, Count.ANOMALIES));
  }

  /** Event F1 with its precision multiplied by the share of normal rows that lie under no alert. */
  double guardedF1() {
    return f(
        1,
        eventPrecision() * (1 - ratio(Count.NORMAL_UNDER_ALERT, Count.NORMAL_ROWS)),
        ratio(Count.FOUND, Count.ANOMALIES));
  }

  double pointF1() {
    return f(
        1,
        get(Count.ANOMALOUS_FLAGGED) / (get(Count.ANOMALOUS_FLAGGED) + get(Count.NORMAL_FLAGGED)),
        ratio(Count.ANOMALOUS_FLAGGED, Count.ANOMALOUS_ROWS));
  }

  private double eventPrecision() {
    return get(Count.FOUND) / (get(Count.FOUND) + get(Count.FALSE_ALERTS));
  }

  static double f(double beta, double precision, double recall) {
    return recall == 0
        ? 0
        : (1 + beta * beta) * precision * recall / (beta * beta * precision + recall);
  }

  private void countRows(boolean[] anomalous, boolean[] flags, boolean[] underAlert) {
    for (int t = 0; t < flags.length; t++) {
      add(anomalous[t] ? Count.ANOMALOUS_ROWS : Count.NORMAL_ROWS, 1);
      add(anomalous[t] ? Count.ANOMALOUS_FLAGGED : Count.NORMAL_FLAGGED, flags[t] ? 1 : 0);
      add(Count.NORMAL_UNDER_ALERT, !anomalous[t] && underAlert[t] ? 1 : 0);
    }
  }

  private void countEvents(List<Run> anomalies, List<Run> alerts, boolean[] flags) {
    add(Count.ANOMALIES, anomalies.size());
    add(Count.ALERTS, alerts.size());
    add(
        Count.FALSE_ALERTS,
        (double)
            alerts.stream().filter(alert -> anomalies.stream().noneMatch(alert::overlaps)).count());
    for (Run anomaly : anomalies) {
      anomaly
          .widened(WIDENING)
          .rows(flags.length)
          .filter(t -> flags[t])
          .findFirst()
          .ifPresent(
              first -> {
                add(Count.FOUND, 1);
                add(Count.DELAY, Math.max(0, first - anomaly.first()));
              });
    }
  }

  /**
   * The top sensors are those of the worst flagged row near the anomaly. IPS takes the flagged rows
   * inside it.
   */
  private void countExplanation(
      Run anomaly, Set<String> causes, Verdicts verdicts, List<String> sensors) {
    boolean[] flags = verdicts.flags();
    anomaly
        .widened(WIDENING)
        .rows(flags.length)
        .filter(t -> flags[t])
        .boxed()
        .max(Comparator.comparingDouble(t -> verdicts.scores()[t]))
        .ifPresent(
            worst -> {
              add(Count.EXPLAINED, 1);
              add(Count.TOP_1, Math.min(1, hits(verdicts.blame()[worst], 1, causes, sensors)));
              add(Count.TOP_5, Math.min(1, hits(verdicts.blame()[worst], 5, causes, sensors)));
            });
    int[] detected = anomaly.rows(flags.length).filter(t -> flags[t]).toArray();
    double[] highest =
        IntStream.range(0, sensors.size())
            .mapToDouble(
                k ->
                    Arrays.stream(detected)
                        .mapToDouble(t -> verdicts.blame()[t][k])
                        .max()
                        .orElse(0))
            .toArray();
    add(Count.IPS_ROWS, detected.length);
    add(
        Count.IPS_HITS,
        detected.length * hits(highest, causes.size(), causes, sensors) / causes.size());
  }

  private static double hits(double[] blame, int top, Set<String> causes, List<String> sensors) {
    return (double)
        IntStream.range(0, blame.length)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -blame[k]))
            .limit(top)
            .map(sensors::get)
            .filter(causes::contains)
            .count();
  }

  /** Rows with equal scores count as one step, so that their order cannot help. */
  static double averagePrecision(boolean[] anomalous, double[] scores) {
    int[] order =
        IntStream.range(0, scores.length)
            .boxed()
            .sorted(Comparator.comparingDouble(t -> -scores[t]))
            .mapToInt(t -> t)
            .toArray();
    double sum = 0;
    int hits = 0;
    int counted = 0;
    for (int i = 0; i < order.length; i++) {
      hits += anomalous[order[i]] ? 1 : 0;
      if (i + 1 == order.length || scores[order[i + 1]] != scores[order[i]]) {
        sum += (double) (hits - counted) * hits / (i + 1);
        counted = hits;
      }
    }
    return sum / hits;
  }
}
