package io.m2ad.core.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.core.baseline.Baseline;
import io.m2ad.core.baseline.Level;
import io.m2ad.core.calibration.Calibration;
import io.m2ad.core.detector.Detector;
import io.m2ad.core.estimate.Estimator;
import io.m2ad.core.screening.Screen;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import java.time.Instant;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A trained detector with its baseline and calibration. Immutable, and safe to share. */
public final class Model {
  private final Manifest manifest;
  private final Detector detector;
  private final Baseline baseline;
  private final Calibration calibration;
  private final byte @Nullable [] endState;
  private final Screen screen;
  private final @Nullable Estimator estimator;

  Model(
      Manifest manifest,
      Detector detector,
      Baseline baseline,
      Calibration calibration,
      byte @Nullable [] endState,
      Screen screen,
      @Nullable Estimator estimator) {
    this.estimator = estimator;
    this.manifest = manifest;
    this.detector = detector;
    this.baseline = baseline;
    this.calibration = calibration;
    this.endState = endState;
    this.screen = screen;
  }

  public Manifest manifest() {
    return manifest;
  }

  public Detector detector() {
    return detector;
  }

  public Baseline baseline() {
    return baseline;
  }

  public Calibration calibration() {
    return calibration;
  }

  /** What keeps codes, dropouts and frozen values from the detector. */
  public Screen screen() {
    return screen;
  }

  /** What sees slow wear. A model from 0.1.0 has none, nor has one with the paper's preset. */
  public Optional<Estimator> estimator() {
    return Optional.ofNullable(estimator);
  }

  /** The same model under other weights or another threshold. */
  public Model with(Calibration other) {
    return new Model(manifest, detector, baseline, other, endState, screen, estimator);
  }

  /** The same model, with the settings by which its history was read. */
  public Model readBy(ObjectNode settings) {
    return new Model(
        manifest.readBy(settings), detector, baseline, calibration, endState, screen, estimator);
  }

  /** The same model, with the scorer's state at the end of its history. */
  Model endingIn(byte[] state) {
    return new Model(manifest, detector, baseline, calibration, state, screen, estimator);
  }

  /**
   * The same model in less memory, for one who keeps many and has saved their scorers. It can
   * {@linkplain #restoreScorer restore} a scorer, but can neither open one nor be written.
   */
  public Model forRestoring() {
    return new Model(manifest, detector, baseline, calibration, null, screen, estimator);
  }

  /** A scorer for the rows that follow the training history. */
  public Scorer openScorer() {
    return restoreScorer(endState());
  }

  /** Scores a whole series, by the rules of the model's definition. */
  public void score(Series series, Consumer<Score> scores) {
    score(series, ScoringRules.of(manifest.definition()), scores);
  }

  /**
   * Scores a whole series, in order. Rows after the training history get the scores that the job
   * gives them. Earlier ones start from an empty memory, so the first few of those get none.
   *
   * @return the level changes in force at the end
   */
  public Map<String, Level> score(Series series, ScoringRules rules, Consumer<Score> scores) {
    return scoreAndExplain(series, rules, (score, explained) -> scores.accept(score));
  }

  /**
   * The same, and each score comes with the work of its {@link Scorer#explanation}. That can be
   * done only until the consumer returns.
   */
  public Map<String, Level> scoreAndExplain(
      Series series, ScoringRules rules, BiConsumer<Score, Supplier<Optional<Score>>> scores) {
    return play(series, rules, scores).levelChanges();
  }

  /** The same, and gives the scorer as it stands after the last row. */
  public Scorer play(
      Series series, ScoringRules rules, BiConsumer<Score, Supplier<Optional<Score>>> scores) {
    Scorer scorer = new Scorer(this).under(rules);
    boolean after = false;
    // With a lag, the first scores after the history are for its last rows, which the series may
    // lack.
    Set<Instant> unscored = new HashSet<>();
    for (Row row : series.rows()) {
      if (!after && row.time().isAfter(manifest.historyEnd())) {
        after = true;
        scorer = openScorer().under(rules);
      }
      unscored.add(row.time());
      Scorer present = scorer;
      scorer
          .accept(row)
          .filter(score -> unscored.remove(score.time()))
          .ifPresent(
              score ->
                  scores.accept(
                      score, () -> present.explanation(score, calibration).map(Supplier::get)));
    }
    return scorer;
  }

  /**
   * A scorer that goes on from what {@link Scorer#save} gave, under the model's own calibration and
   * definition.
   */
  public Scorer restoreScorer(byte[] state) {
    return Scorer.restore(this, state);
  }

  byte[] endState() {
    if (endState == null) {
      throw new IllegalStateException("this copy of the model is only for restoring scorers");
    }
    return endState;
  }
}
