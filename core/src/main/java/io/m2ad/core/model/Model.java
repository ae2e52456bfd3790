package io.m2ad.core.model;

import io.m2ad.core.calibration.Calibration;
import io.m2ad.core.detector.Detector;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** A trained detector with its calibration. Immutable, and safe to share. */
public final class Model {
  private final Manifest manifest;
  private final Detector detector;
  private final Calibration calibration;
  private final byte[] endState;

  Model(Manifest manifest, Detector detector, Calibration calibration, byte[] endState) {
    this.manifest = manifest;
    this.detector = detector;
    this.calibration = calibration;
    this.endState = endState;
  }

  /** Plays the history through the detector, so that the model can score the very next row. */
  public static Model of(
      Manifest manifest, Detector detector, Calibration calibration, Series history) {
    Scorer scorer = new Scorer(detector.open(), calibration, Instant.MIN);
    history.rows().forEach(scorer::accept);
    return new Model(manifest, detector, calibration, scorer.save());
  }

  public Manifest manifest() {
    return manifest;
  }

  public Detector detector() {
    return detector;
  }

  public Calibration calibration() {
    return calibration;
  }

  /** A scorer for the rows that follow the training history. */
  public Scorer openScorer() {
    return restoreScorer(endState);
  }

  /**
   * Scores a whole series, in order. Rows after the training history get the scores that the job
   * gives them. Earlier ones start from an empty memory, so the first few of those get none.
   */
  public void score(Series series, Consumer<Score> scores) {
    Scorer during = new Scorer(detector.open(), calibration, Instant.MIN);
    Scorer after = openScorer();
    Set<Instant> unscored =
        series.rows().stream().map(Row::time).collect(Collectors.toCollection(HashSet::new));
    for (Row row : series.rows()) {
      // With a lag, the first scores after the history are for its last rows, which the series may
      // lack.
      (row.time().isAfter(manifest.historyEnd()) ? after : during)
          .accept(row)
          .filter(score -> unscored.remove(score.time()))
          .ifPresent(scores);
    }
  }

  /**
   * A scorer that goes on from what {@link Scorer#save} gave, under the model's own calibration.
   */
  public Scorer restoreScorer(byte[] state) {
    return Scorer.restore(detector, calibration, state);
  }

  byte[] endState() {
    return endState;
  }
}
