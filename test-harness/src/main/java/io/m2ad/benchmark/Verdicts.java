package io.m2ad.benchmark;

import io.m2ad.core.model.Score;
import io.m2ad.core.series.Row;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

/**
 * What a method says of each test row.
 *
 * @param blame {@code [row][sensor]}: how much each sensor adds; empty if the method names none
 */
record Verdicts(double[] scores, boolean[] flags, double[][] blame) {
  /** From the product's scores, which {@code play} gives. A row with none counts as normal. */
  static Verdicts of(LabelledAsset.Rows rows, Consumer<Consumer<Score>> play) {
    List<Instant> times = rows.test().rows().stream().map(Row::time).toList();
    Verdicts verdicts =
        new Verdicts(
            new double[times.size()],
            new boolean[times.size()],
            new double[times.size()][rows.sensors().size()]);
    play.accept(
        score -> {
          int t = Collections.binarySearch(times, score.time());
          verdicts.scores[t] = score.score();
          verdicts.flags[t] = score.anomalous();
          if (score.anomalous()) {
            score
                .sensors()
                .forEach(
                    sensor ->
                        verdicts.blame[t][rows.sensors().indexOf(sensor.signal())] =
                            sensor.share() * score.score());
          }
        });
    return verdicts;
  }

  static Verdicts above(double threshold, double[] scores) {
    boolean[] flags = new boolean[scores.length];
    for (int t = 0; t < flags.length; t++) {
      flags[t] = scores[t] > threshold;
    }
    return new Verdicts(scores, flags, new double[0][]);
  }

  Verdicts blaming(double[][] sensors) {
    return new Verdicts(scores, flags, sensors);
  }
}
