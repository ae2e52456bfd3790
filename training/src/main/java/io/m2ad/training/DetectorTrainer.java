package io.m2ad.training;

import io.m2ad.core.detector.Detector;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.AssetDefinition;

/** Trains one kind of detector. Calibration and the model file are the same for all kinds. */
public interface DetectorTrainer {
  /**
   * A trained detector.
   *
   * @param heldOutFactors for each sensor, how much larger its errors are on normal rows that it
   *     has not seen than on the history
   */
  record Fitted(Detector detector, double[] heldOutFactors) {}

  Fitted fit(Series history, Roles roles, AssetDefinition definition, Progress progress);
}
