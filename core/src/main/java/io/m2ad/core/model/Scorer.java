package io.m2ad.core.model;

import io.m2ad.core.calibration.Calibration;
import io.m2ad.core.detector.Detector;
import io.m2ad.core.detector.ErrorStream;
import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.series.Row;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Function;

/** Scores one asset's rows, one at a time, from the past alone. Not for use by several threads. */
public final class Scorer {
  private static final int STATE_VERSION = 1;

  private final ErrorStream stream;
  private final Calibration calibration;
  private Instant last;

  Scorer(ErrorStream stream, Calibration calibration, Instant last) {
    this.stream = stream;
    this.calibration = calibration;
    this.last = last;
  }

  /**
   * Takes the next row, and gives the score that thereby became known: this row's or, for a
   * detector with a lag, an earlier one's. A row with none of the weighted sensors has no score.
   */
  public Optional<Score> accept(Row row) {
    return accept(row, time -> calibration);
  }

  /** The same, under the calibration that is in force at the scored row's time. */
  public Optional<Score> accept(Row row, Function<Instant, Calibration> calibrationAt) {
    if (!row.time().isAfter(last)) {
      throw new IllegalArgumentException(
          "the row at %s does not follow the one at %s".formatted(row.time(), last));
    }
    last = row.time();
    return stream
        .accept(row)
        .flatMap(errors -> Score.of(errors, calibrationAt.apply(errors.time())));
  }

  public byte[] save() {
    BinaryWriter out = new BinaryWriter().putInt(STATE_VERSION).putInstant(last);
    stream.save(out);
    return out.toBytes();
  }

  static Scorer restore(Detector detector, Calibration calibration, byte[] state) {
    BinaryReader in = new BinaryReader(state);
    in.expectVersion(STATE_VERSION, "the scorer's state");
    Instant last = in.getInstant();
    return new Scorer(detector.restore(in), calibration, last);
  }
}
