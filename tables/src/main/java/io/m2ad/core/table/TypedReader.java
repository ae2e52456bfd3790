package io.m2ad.core.table;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads what a {@link TypedWriter} wrote. A refusal names the column, but not the line. */
public interface TypedReader extends Closeable {
  /** A cell for each {@link TypedColumn}; null at the end. */
  @Nullable Object @Nullable [] next() throws IOException;

  /** Of the cells that were last asked for, such as "line 12". */
  String place();
}
