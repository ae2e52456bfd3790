package io.m2ad.core.table;

import static io.m2ad.core.BadInputException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.m2ad.core.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads what {@link TypedCsvWriter} wrote. An empty cell is null. */
final class TypedCsvReader implements TypedReader {
  private final List<TypedColumn> columns;
  private final CsvReader<CsvRecord> csv;
  private final Iterator<CsvRecord> records;
  private final String[] before;
  private final @Nullable Object[] parsed;
  private long line;

  TypedCsvReader(List<TypedColumn> columns, InputStream in) {
    this.columns = columns;
    csv =
        CsvReader.builder()
            .allowExtraFields(true)
            .allowMissingFields(true)
            .ofCsvRecord(new InputStreamReader(in, UTF_8.newDecoder()));
    records = csv.iterator();
    before = new String[columns.size()];
    parsed = new Object[columns.size()];
    Arrays.fill(before, "");
    CsvRecord header = record();
    TypedColumn.checkHeader(columns, header == null ? List.of() : header.getFields());
  }

  @Override
  public @Nullable Object @Nullable [] next() {
    CsvRecord record = record();
    if (record == null) {
      return null;
    }
    if (record.getFieldCount() != columns.size()) {
      throw new BadInputException(
          "it has %d cells, and the header has %d"
              .formatted(record.getFieldCount(), columns.size()));
    }
    for (int i = 0; i < before.length; i++) {
      String cell = record.getField(i);
      if (!cell.equals(before[i])) {
        parsed[i] = cell.isEmpty() ? null : parse(columns.get(i), cell);
        before[i] = cell;
      }
    }
    return parsed.clone();
  }

  private @Nullable CsvRecord record() {
    line++;
    try {
      if (!records.hasNext()) {
        return null;
      }
      CsvRecord record = records.next();
      line = record.getStartingLineNumber();
      return record;
    } catch (CsvParseException e) {
      throw new BadInputException("it is not CSV, or has a cell that is too long", e);
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof CharacterCodingException) {
        throw new BadInputException("the text from here on is not UTF-8", e);
      }
      throw e;
    }
  }

  private static Object parse(TypedColumn column, String cell) {
    try {
      return switch (column.type()) {
        case TEXT -> isEscaped(cell) ? cell.substring(1) : cell;
        case WHOLE -> Long.valueOf(cell);
        case NUMBER -> Double.valueOf(cell);
        case FLAG -> flag(cell);
        case TIME -> Instant.ofEpochMilli(Instant.parse(cell).toEpochMilli());
      };
    } catch (IllegalArgumentException | DateTimeException | ArithmeticException e) {
      String expected =
          switch (column.type()) {
            case WHOLE -> "a whole number";
            case FLAG -> "true or false";
            case TIME -> "a time such as 2026-03-01T10:00:00Z";
            case NUMBER, TEXT -> "a number";
          };
      throw new BadInputException(
          "column %s: %s is not %s".formatted(quote(column.name()), quote(cell), expected), e);
    }
  }

  private static boolean isEscaped(String cell) {
    return cell.length() > 1
        && cell.charAt(0) == '\''
        && TypedCsvWriter.ESCAPED.indexOf(cell.charAt(1)) >= 0;
  }

  private static boolean flag(String cell) {
    if (!cell.equalsIgnoreCase("true") && !cell.equalsIgnoreCase("false")) {
      throw new IllegalArgumentException(cell);
    }
    return Boolean.parseBoolean(cell);
  }

  @Override
  public String place() {
    return "line " + line;
  }

  @Override
  public void close() throws IOException {
    csv.close();
  }
}
