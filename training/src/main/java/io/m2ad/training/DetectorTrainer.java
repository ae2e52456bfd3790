package io.m2ad.training;

import io.m2ad.core.detector.Detector;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.AssetDefinition;

/** Trains one kind of detector. Calibration and the model file are the same for all kinds. */
public interface DetectorTrainer {
  /**
   * A trained detector.
   *
   * @param errors {@code [sensor][row]}: errors like those it will make on normal rows that it has
   *     not seen, with NaN for a missing one
   */
  record Fitted(Detector detector, double[][] errors) {}

  Fitted fit(Series history, Roles roles, AssetDefinition definition, Progress progress);
}
