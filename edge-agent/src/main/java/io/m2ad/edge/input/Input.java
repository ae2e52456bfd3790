package io.m2ad.edge.input;

import io.m2ad.core.series.Row;
import java.io.IOException;
import java.util.function.Consumer;

/**
 * A place that one asset's readings come from. The agent calls all inputs from one thread, so an
 * input for a protocol that pushes keeps what arrives until it is polled.
 */
public interface Input extends AutoCloseable {
  /** Hands over a bounded number of the readings that are there now, and says whether more are. */
  boolean poll(Consumer<Row> readings) throws IOException;

  /**
   * Where it stands, for {@link InputSettings#open} after a restart; empty if it cannot go back.
   */
  byte[] position();

  @Override
  default void close() {}
}
