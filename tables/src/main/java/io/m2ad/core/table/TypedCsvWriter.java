package io.m2ad.core.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes CSV in UTF-8, with every digit of each number. */
final class TypedCsvWriter implements TypedWriter {
  /** Text that starts with one of these gets an apostrophe, so that no spreadsheet runs it. */
  static final String ESCAPED = "=+-@\t\r'";

  private final CsvWriter csv;

  /** A tidy table repeats most cells of the line before, and spelling them is the main cost. */
  private final @Nullable Object[] before;

  private final String[] spelt;

  TypedCsvWriter(List<TypedColumn> columns, OutputStream out) {
    csv =
        CsvWriter.builder()
            .lineDelimiter(LineDelimiter.LF)
            .build(new OutputStreamWriter(out, UTF_8));
    before = new Object[columns.size()];
    spelt = new String[columns.size()];
    Arrays.fill(spelt, "");
    csv.writeRecord(columns.stream().map(TypedColumn::name).toList());
  }

  @Override
  public void write(@Nullable Object[] cells) {
    for (int i = 0; i < spelt.length; i++) {
      if (!Objects.equals(cells[i], before[i])) {
        before[i] = cells[i];
        spelt[i] = spell(cells[i]);
      }
    }
    csv.writeRecord(spelt);
  }

  private static String spell(@Nullable Object cell) {
    if (cell instanceof String text) {
      return !text.isEmpty() && ESCAPED.indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
    }
    // pandas takes a column for times only if all of them are spelt alike.
    if (cell instanceof Instant time) {
      String text = time.toString();
      return text.indexOf('.') < 0 ? text.replace("Z", ".000Z") : text;
    }
    return Objects.toString(cell, "");
  }

  @Override
  public void finish() throws IOException {
    csv.flush();
  }
}
