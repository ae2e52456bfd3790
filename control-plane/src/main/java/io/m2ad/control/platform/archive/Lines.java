package io.m2ad.control.platform.archive;

import org.jspecify.annotations.Nullable;

/** Takes the lines of a table that is being exported. */
public interface Lines {
  /** A cell for each column. */
  void add(@Nullable Object... cells);
}
