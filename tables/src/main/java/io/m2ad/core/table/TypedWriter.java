package io.m2ad.core.table;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Writes a table a line at a time, in bounded memory. It never closes its stream. */
public interface TypedWriter {
  /** Takes a cell for each {@link TypedColumn}. */
  void write(@Nullable Object[] cells) throws IOException;

  /** Writes what is left. */
  void finish() throws IOException;
}
