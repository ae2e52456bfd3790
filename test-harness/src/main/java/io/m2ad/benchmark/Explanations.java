package io.m2ad.benchmark;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.detector.forecast.ForecastDetector;
import io.m2ad.core.model.Episode;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.Score;
import io.m2ad.core.model.Scorer;
import io.m2ad.core.model.SensorScore;
import io.m2ad.core.series.Row;
import io.m2ad.training.DetectorTrainer;
import io.m2ad.training.Trainer;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** How well the sensors are named, with and without a second look, on the sets that label them. */
record Explanations(Evaluation evaluation, ResultCache kept, List<String> sets, PrintWriter out) {
  private static final List<String> LABELLED = List.of("SMD", "ASD");
  private static final long SEED = 1;

  /** Which row's sensors a flagged row is given. */
  enum Way {
    OWN,
    OWN_IMPUTED,
    FIRST,
    FIRST_IMPUTED
  }

  /** Of one asset. {@code adjusted} is at the best threshold, which the labels choose. */
  record Result(Map<Way, Tally> ways, UntrainedBaseline.Counts adjusted) {}

  void print(List<Variant> methods) throws IOException {
    out.println(
        Markdown.head(
            "set",
            "method",
            "each row",
            "each row, imputed",
            "first row",
            "first row, imputed",
            "adjusted best F1",
            "that of random"));
    for (String set : sets.stream().filter(LABELLED::contains).toList()) {
      for (Variant method : methods) {
        print(set, method);
      }
    }
  }

  private void print(String set, Variant method) throws IOException {
    Map<Way, Tally> pooled = new EnumMap<>(Way.class);
    DoubleStream.Builder adjusted = DoubleStream.builder();
    DoubleStream.Builder byChance = DoubleStream.builder();
    for (String name : evaluation.assets(set)) {
      LabelledAsset asset = evaluation.load(set, name);
      Result result =
          kept.scored(
              Evaluation.nameOf(set, "explained-" + method.title(), name, SEED),
              Result.class,
              () -> measure(asset, model(set, name, asset, method)));
      result.ways.forEach(
          (way, tally) ->
              tally.counts().forEach(pooled.computeIfAbsent(way, any -> Tally.empty())::add));
      adjusted.add(result.adjusted.f1());
      boolean[] anomalous = asset.truth().anomalous();
      byChance.add(
          UntrainedBaseline.Counts.bestAdjusted(
                  anomalous, new Random(SEED).doubles(anomalous.length).toArray())
              .f1());
    }
    out.println(
        Markdown.line(
            Stream.of(
                    Stream.of(set, method.title()),
                    pooled.values().stream().map(ResultTable::naming),
                    Stream.of(adjusted, byChance)
                        .map(all -> Markdown.figure("%.2f", all.build().average().orElseThrow())))
                .flatMap(cells -> cells)));
  }

  private Model model(String set, String name, LabelledAsset asset, Variant method)
      throws IOException {
    Trainer trainer = method.trainer(asset.rows(), SEED);
    DetectorTrainer.Fitted fitted =
        kept.network(Evaluation.nameOf(set, method.network(asset.rows()), name, SEED), trainer)
            .fitted();
    return trainer.calibrate(
        fitted.detector() instanceof ForecastDetector forecast
            ? new DetectorTrainer.Fitted(new ReplacingDetector(forecast), fitted.heldOutFactors())
            : fitted,
        method.refinements());
  }

  static Result measure(LabelledAsset asset, Model model) {
    Map<Way, List<Score>> scores = new EnumMap<>(Way.class);
    Scorer scorer = model.openScorer();
    Episode episode = null;
    Map<Way, List<SensorScore>> named = new EnumMap<>(Way.class);
    for (Row row : asset.rows().test().rows()) {
      Score score = scorer.accept(row).orElse(null);
      if (score == null) {
        continue;
      }
      episode = Episode.advance(episode, score, model.manifest().definition().resolveAfter());
      // A row that the estimate has flagged keeps its own sensors, as in the job.
      Score imputed =
          score.anomalous() && scorer.canExplain()
              ? scorer.explanation(score, model.calibration()).orElseThrow().get()
              : score;
      named.put(Way.OWN, score.sensors());
      named.put(Way.OWN_IMPUTED, imputed.sensors());
      if (episode == null || episode.justFired()) {
        named.put(Way.FIRST, score.sensors());
        named.put(Way.FIRST_IMPUTED, imputed.sensors());
      }
      named.forEach(
          (way, sensors) ->
              scores.computeIfAbsent(way, any -> new ArrayList<>()).add(score.with(sensors)));
    }
    Map<Way, Tally> ways = new EnumMap<>(Way.class);
    scores.forEach(
        (way, all) ->
            ways.put(
                way,
                Tally.of(
                    asset.truth(),
                    Verdicts.of(asset.rows(), all::forEach),
                    asset.rows().sensors())));
    return new Result(
        ways,
        UntrainedBaseline.Counts.bestAdjusted(
            asset.truth().anomalous(),
            Verdicts.of(asset.rows(), requireNonNull(scores.get(Way.OWN))::forEach).scores()));
  }
}
