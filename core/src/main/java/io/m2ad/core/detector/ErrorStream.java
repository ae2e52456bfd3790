package io.m2ad.core.detector;

import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.series.Row;
import java.util.Optional;

/** A detector at work on one asset. It sees only the past. */
public interface ErrorStream {
  /** Takes the next row, and gives the errors of the row that thereby became known, if any did. */
  Optional<SensorErrors> accept(Row row);

  /** Writes all that {@link Detector#restore} needs to go on from here. */
  void save(BinaryWriter out);
}
