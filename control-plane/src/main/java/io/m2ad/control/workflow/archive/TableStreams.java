package io.m2ad.control.workflow.archive;

import io.m2ad.control.platform.archive.Lines;
import io.m2ad.core.table.TypedColumn;
import io.m2ad.core.table.TypedFormat;
import io.m2ad.core.table.TypedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Consumer;

/** Writes a table to a stream, from code that cannot throw an {@link IOException}. */
public final class TableStreams {
  private TableStreams() {}

  /** Gives the number of lines. The stream stays open. */
  public static long write(
      TypedFormat format, List<TypedColumn> columns, OutputStream out, Consumer<Lines> content)
      throws IOException {
    TypedWriter writer = format.writer(columns, out);
    long[] count = {0};
    try {
      content.accept(
          cells -> {
            try {
              writer.write(cells);
              count[0]++;
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    writer.finish();
    return count[0];
  }
}
