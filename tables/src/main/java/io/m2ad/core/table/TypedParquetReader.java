package io.m2ad.core.table;

import static io.m2ad.core.BadInputException.quote;

import io.m2ad.core.BadInputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.jspecify.annotations.Nullable;

/** Reads what {@link TypedParquetWriter} wrote. */
final class TypedParquetReader implements TypedReader {
  private static final String NAME = "the table";

  private final List<TypedColumn> columns;
  private final FileChannel channel;
  private final List<ParquetColumn> stored;
  private final Iterator<RowGroup> groups;
  private List<ColumnReader> readers = List.of();
  private long left;
  private long row;

  TypedParquetReader(List<TypedColumn> columns, Path file) throws IOException {
    this.columns = columns;
    channel = FileChannel.open(file);
    try {
      FileMetaData footer = ParquetPart.guarded(NAME, () -> ParquetPart.footerOf(NAME, channel));
      stored = ParquetPart.guarded(NAME, () -> columnsIn(columns, footer.getSchema()));
      groups = footer.getRow_groups().stream().filter(group -> group.getNum_rows() > 0).iterator();
    } catch (RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  private static List<ParquetColumn> columnsIn(
      List<TypedColumn> columns, List<SchemaElement> schema) {
    List<SchemaElement> found = schema.subList(1, schema.size());
    TypedColumn.checkHeader(columns, found.stream().map(SchemaElement::getName).toList());
    List<ParquetColumn> stored = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      SchemaElement expected = TypedParquetWriter.elementOf(columns.get(i));
      SchemaElement element = found.get(i);
      if (element.getType() != expected.getType()
          || element.getConverted_type() != expected.getConverted_type()
          || element.getRepetition_type() != expected.getRepetition_type()) {
        throw new BadInputException(
            "column %s: its type is %s, and must be %s"
                .formatted(quote(element.getName()), typeOf(element), typeOf(expected)));
      }
      stored.add(new ParquetColumn(element.getName(), i, 1, element));
    }
    return stored;
  }

  private static String typeOf(SchemaElement element) {
    return element.getRepetition_type()
        + " "
        + (element.isSetConverted_type() ? element.getConverted_type() : element.getType());
  }

  @Override
  public @Nullable Object @Nullable [] next() {
    if (left == 0 && !groups.hasNext()) {
      return null;
    }
    row++;
    return ParquetPart.guarded(NAME, this::cells);
  }

  private @Nullable Object[] cells() {
    if (left == 0) {
      RowGroup group = groups.next();
      left = group.getNum_rows();
      readers =
          ParquetPart.readersOf(
              channel, group, stored, new ParquetPages.Room(NAME, Limits.OF_AN_UPLOAD));
    }
    left--;
    @Nullable Object[] cells = new Object[columns.size()];
    for (int i = 0; i < cells.length; i++) {
      ColumnReader reader = readers.get(i);
      if (reader.getCurrentDefinitionLevel() > 0) {
        cells[i] =
            switch (columns.get(i).type()) {
              case TEXT -> reader.getBinary().toStringUsingUTF8();
              case WHOLE -> Long.valueOf(reader.getLong());
              case NUMBER -> Double.valueOf(reader.getDouble());
              case FLAG -> Boolean.valueOf(reader.getBoolean());
              case TIME -> Instant.ofEpochMilli(reader.getLong());
            };
      }
      reader.consume();
    }
    return cells;
  }

  @Override
  public String place() {
    return "row " + row;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
