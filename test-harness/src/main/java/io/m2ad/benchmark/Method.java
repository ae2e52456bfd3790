package io.m2ad.benchmark;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.core.BadInputException;
import io.m2ad.core.series.Row;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.training.Progress;
import io.m2ad.training.Trainer;
import java.time.Instant;
import java.util.Collections;
import java.util.List;

/** A way to judge an asset's test rows from its training rows. */
@FunctionalInterface
interface Method {
  List<String> NAMES = List.of("m2ad", "random", "4-sigma", "pca", "rcf");

  Verdicts judge(LabelledAsset.Rows rows, long seed);

  static Method named(String name) {
    return switch (name) {
      case "m2ad" -> Method::product;
      case "random" -> Controls::random;
      case "4-sigma" -> (rows, seed) -> Controls.fourSigma(rows);
      case "pca" -> (rows, seed) -> Controls.pca(rows);
      case "rcf" -> Controls::randomCutForest;
      default ->
          throw new BadInputException(
              BadInputException.quote(name) + " is not one of the methods " + NAMES);
    };
  }

  /**
   * The product's own trainer and scorer, with its defaults. A row with no score counts as normal.
   */
  private static Verdicts product(LabelledAsset.Rows rows, long seed) {
    ObjectNode settings = JsonNodeFactory.instance.objectNode().put("seed", seed);
    rows.covariates().forEach(settings.putArray("covariates")::add);
    List<Instant> times = rows.test().rows().stream().map(Row::time).toList();
    Verdicts verdicts =
        new Verdicts(
            new double[times.size()],
            new boolean[times.size()],
            new double[times.size()][rows.sensors().size()]);
    Trainer.train(rows.train(), AssetDefinition.DEFAULT.with(settings), Progress.NONE)
        .score(
            rows.test(),
            score -> {
              int t = Collections.binarySearch(times, score.time());
              verdicts.scores()[t] = score.score();
              verdicts.flags()[t] = score.anomalous();
              score
                  .sensors()
                  .forEach(
                      sensor ->
                          verdicts.blame()[t][rows.sensors().indexOf(sensor.signal())] =
                              sensor.share() * score.score());
            });
    return verdicts;
  }
}
