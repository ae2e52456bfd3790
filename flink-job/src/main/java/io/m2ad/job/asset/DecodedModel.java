package io.m2ad.job.asset;

import io.m2ad.core.calibration.Calibration;
import io.m2ad.core.model.Model;
import io.m2ad.protocol.CalibrationPush;
import org.jspecify.annotations.Nullable;

/** A model on the heap, with the pushed calibration that was applied to it last. */
final class DecodedModel {
  private final Model model;
  private final int fileBytes;
  private @Nullable CalibrationPush push;
  private Calibration calibration;

  DecodedModel(Model model, int fileBytes) {
    this.model = model.forRestoring();
    this.fileBytes = fileBytes;
    this.calibration = model.calibration();
  }

  Model model() {
    return model;
  }

  int fileBytes() {
    return fileBytes;
  }

  /** Throws {@link io.m2ad.core.BadInputException} if the push does not fit the model. */
  Calibration calibrated(CalibrationPush other) {
    if (!other.equals(push)) {
      calibration =
          model
              .calibration()
              .with(other.weights(), other.shape(), other.scale(), other.significance());
      push = other;
    }
    return calibration;
  }
}
