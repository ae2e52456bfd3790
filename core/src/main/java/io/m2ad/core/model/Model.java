package io.m2ad.core.model;

import io.m2ad.core.calibration.Calibration;
import io.m2ad.core.detector.Detector;
import io.m2ad.core.series.Series;
import java.time.Instant;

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
   * A scorer for rows from {@code first} on. If they begin inside or before the training history,
   * it starts with an empty memory, and the first few get no score.
   */
  public Scorer openScorerAt(Instant first) {
    return first.isAfter(manifest.historyEnd())
        ? openScorer()
        : new Scorer(detector.open(), calibration, Instant.MIN);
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
