package io.m2ad.core.table;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.airlift.compress.snappy.SnappyCompressor;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.values.ValuesWriter;
import org.apache.parquet.column.values.plain.BooleanPlainValuesWriter;
import org.apache.parquet.column.values.plain.PlainValuesWriter;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridValuesWriter;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.api.Binary;
import org.jspecify.annotations.Nullable;

/**
 * Writes Parquet with Snappy, one page for each column of a row group. Apache's library encodes the
 * values; its own file writer would need Hadoop.
 */
final class TypedParquetWriter implements TypedWriter {
  private static final byte[] MARK = "PAR1".getBytes(US_ASCII);
  private static final int GROUP_BYTES = 4 << 20;
  private static final int FIRST_BYTES = 1 << 10;
  private static final int SLAB_BYTES = 1 << 20;

  private final List<TypedColumn> columns;
  private final OutputStream out;
  private final List<ValuesWriter> levels = new ArrayList<>();
  private final List<ValuesWriter> values = new ArrayList<>();
  private final List<RowGroup> groups = new ArrayList<>();
  private long position;
  private int rows;

  TypedParquetWriter(List<TypedColumn> columns, OutputStream out) throws IOException {
    this.columns = columns;
    this.out = out;
    HeapByteBufferAllocator heap = HeapByteBufferAllocator.getInstance();
    for (TypedColumn column : columns) {
      levels.add(new RunLengthBitPackingHybridValuesWriter(1, FIRST_BYTES, SLAB_BYTES, heap));
      values.add(
          column.type() == TypedColumn.Type.FLAG
              ? new BooleanPlainValuesWriter()
              : new PlainValuesWriter(FIRST_BYTES, SLAB_BYTES, heap));
    }
    put(MARK);
  }

  static SchemaElement elementOf(TypedColumn column) {
    SchemaElement element =
        new SchemaElement(column.name()).setRepetition_type(FieldRepetitionType.OPTIONAL);
    return switch (column.type()) {
      case TEXT -> element.setType(Type.BYTE_ARRAY).setConverted_type(ConvertedType.UTF8);
      case WHOLE -> element.setType(Type.INT64);
      case NUMBER -> element.setType(Type.DOUBLE);
      case FLAG -> element.setType(Type.BOOLEAN);
      case TIME -> element.setType(Type.INT64).setConverted_type(ConvertedType.TIMESTAMP_MILLIS);
    };
  }

  @Override
  public void write(@Nullable Object[] cells) throws IOException {
    long held = 0;
    for (int i = 0; i < columns.size(); i++) {
      Object cell = cells[i];
      ValuesWriter column = values.get(i);
      levels.get(i).writeInteger(cell == null ? 0 : 1);
      if (cell != null) {
        switch (columns.get(i).type()) {
          case TEXT -> column.writeBytes(Binary.fromString((String) cell));
          case WHOLE -> column.writeLong((Long) cell);
          case NUMBER -> column.writeDouble((Double) cell);
          case FLAG -> column.writeBoolean((Boolean) cell);
          case TIME -> column.writeLong(((Instant) cell).toEpochMilli());
        }
      }
      held += column.getBufferedSize();
    }
    if (++rows + held >= GROUP_BYTES) {
      writeGroup();
    }
  }

  private void writeGroup() throws IOException {
    List<ColumnChunk> chunks = new ArrayList<>();
    long bytes = 0;
    for (int i = 0; i < columns.size(); i++) {
      ColumnMetaData chunk = writePage(i);
      chunks.add(new ColumnChunk(0).setMeta_data(chunk));
      bytes += chunk.getTotal_uncompressed_size();
    }
    groups.add(new RowGroup(chunks, bytes, rows));
    rows = 0;
  }

  private ColumnMetaData writePage(int column) throws IOException {
    ByteArrayOutputStream page = new ByteArrayOutputStream();
    BytesInput.concat(levels.get(column).getBytes(), values.get(column).getBytes())
        .writeAllTo(page);
    levels.get(column).reset();
    values.get(column).reset();
    SnappyCompressor snappy = new SnappyCompressor();
    byte[] packed = new byte[snappy.maxCompressedLength(page.size())];
    int length = snappy.compress(page.toByteArray(), 0, page.size(), packed, 0, packed.length);
    ByteArrayOutputStream header = new ByteArrayOutputStream();
    Util.writePageHeader(
        new PageHeader(PageType.DATA_PAGE, page.size(), length)
            .setData_page_header(
                new DataPageHeader(rows, Encoding.PLAIN, Encoding.RLE, Encoding.RLE)),
        header);
    long start = position;
    put(header.toByteArray());
    put(Arrays.copyOf(packed, length));
    return new ColumnMetaData(
        elementOf(columns.get(column)).getType(),
        List.of(Encoding.PLAIN, Encoding.RLE),
        List.of(columns.get(column).name()),
        CompressionCodec.SNAPPY,
        rows,
        (long) header.size() + page.size(),
        position - start,
        start);
  }

  @Override
  public void finish() throws IOException {
    if (rows > 0) {
      writeGroup();
    }
    List<SchemaElement> schema = new ArrayList<>();
    schema.add(new SchemaElement("schema").setNum_children(columns.size()));
    columns.forEach(column -> schema.add(elementOf(column)));
    ByteArrayOutputStream footer = new ByteArrayOutputStream();
    Util.writeFileMetaData(
        new FileMetaData(1, schema, groups.stream().mapToLong(RowGroup::getNum_rows).sum(), groups)
            .setCreated_by("m2ad"),
        footer);
    put(footer.toByteArray());
    put(BytesUtils.intToBytes(footer.size()));
    put(MARK);
    out.flush();
  }

  private void put(byte[] bytes) throws IOException {
    out.write(bytes);
    position += bytes.length;
  }
}
