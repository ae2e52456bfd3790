package io.m2ad.core.table;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.m2ad.core.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.jspecify.annotations.Nullable;

/**
 * A Parquet file, read a page at a time. Apache's library decodes the values; its own file reader
 * would need Hadoop.
 *
 * @param stem its path in a folder, where a part such as {@code machine=T01} is a further column
 */
record ParquetPart(String name, String stem, Path file, ReadOptions options, Limits limits)
    implements Part {
  private static final int LARGEST_FOOTER = 64 << 20;
  private static final int END_BYTES = 8;
  private static final Pattern PARTITION = Pattern.compile("([^/=]+)=([^/]*)/");
  private static final Pattern OF_TIME =
      Pattern.compile("(?i)year|month|week|day|hour|dt|.*(date|time).*");

  @Override
  public boolean hasNames() {
    return true;
  }

  @Override
  public Lines open(Notes notes) throws IOException {
    FileChannel channel = FileChannel.open(file);
    try {
      return guarded(name, () -> new Rows(channel, notes));
    } catch (RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  interface Step<T> {
    T run() throws IOException;
  }

  /**
   * The decoders trust the lengths that they read, so damage shows as any exception, or as a vast
   * array.
   */
  static <T> T guarded(String name, Step<T> step) {
    try {
      return step.run();
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      throw new BadInputException(name + ": it is a Parquet file that is damaged or cut short", e);
    }
  }

  static FileMetaData footerOf(String name, FileChannel channel) throws IOException {
    byte[] end = ParquetPages.bytesAt(channel, channel.size() - END_BYTES, END_BYTES);
    String mark = new String(end, Integer.BYTES, Integer.BYTES, US_ASCII);
    if (mark.equals("PARE")) {
      throw new BadInputException(
          name + ": it is an encrypted Parquet file; export it without encryption");
    }
    int length = ByteBuffer.wrap(end).order(ByteOrder.LITTLE_ENDIAN).getInt();
    if (!mark.equals("PAR1") || length > LARGEST_FOOTER) {
      throw new EOFException("no footer");
    }
    return Util.readFileMetaData(
        new ByteArrayInputStream(
            ParquetPages.bytesAt(channel, channel.size() - END_BYTES - length, length)));
  }

  static List<ColumnReader> readersOf(
      FileChannel channel, RowGroup group, List<ParquetColumn> columns, ParquetPages.Room room) {
    List<ColumnReader> readers = new ArrayList<>();
    for (ParquetColumn column : columns) {
      ColumnChunk chunk = group.getColumns().get(column.place());
      if (chunk.getMeta_data().getNum_values() != group.getNum_rows()) {
        throw new IllegalStateException("a column has another length than its rows");
      }
      readers.add(
          new ColumnReaderImpl(
              column.descriptor(),
              new ParquetPages(channel, chunk.getMeta_data(), room),
              new PrimitiveConverter() {},
              null));
    }
    return readers;
  }

  private final class Rows implements Lines {
    private final FileChannel channel;
    private final List<ParquetColumn> columns;
    private final Iterator<RowGroup> groups;
    private final Map<String, String> partitions = new LinkedHashMap<>();
    private final List<ColumnReader> readers = new ArrayList<>();
    private final TypedNumbers numbers = new TypedNumbers(options);
    private long number = -1;
    private long left;

    Rows(FileChannel channel, Notes notes) throws IOException {
      this.channel = channel;
      FileMetaData footer = footerOf(name, channel);
      this.columns = ParquetColumn.in(footer.getSchema(), notes);
      List<RowGroup> all =
          footer.getRow_groups().stream().filter(group -> group.getNum_rows() > 0).toList();
      if (columns.isEmpty()
          || all.stream().anyMatch(group -> group.getColumns().get(0).isSetFile_path())) {
        throw new NoTableException(name + ": it holds no columns of single values");
      }
      limits.checkSize(
          name,
          all.stream().mapToLong(RowGroup::getNum_rows).reduce(0, Math::addExact),
          columns.size());
      this.groups = all.iterator();
      PARTITION
          .matcher(stem)
          .results()
          .filter(part -> !OF_TIME.matcher(part.group(1)).matches())
          .forEach(
              part ->
                  partitions.put(
                      part.group(1),
                      URLDecoder.decode(
                          part.group(2).replace("+", "%2B"), StandardCharsets.UTF_8)));
      columns.forEach(column -> partitions.remove(column.name()));
    }

    @Override
    public @Nullable Line next() {
      if (number < 0) {
        return new Line(
            ++number,
            Stream.concat(columns.stream().map(ParquetColumn::name), partitions.keySet().stream())
                .toList());
      }
      return guarded(name, this::nextRow).orElse(null);
    }

    private Optional<Line> nextRow() {
      while (left > 0 || groups.hasNext()) {
        if (left == 0) {
          begin(groups.next());
        }
        left--;
        List<String> cells = new ArrayList<>(columns.size() + partitions.size());
        for (int i = 0; i < columns.size(); i++) {
          cells.add(columns.get(i).take(readers.get(i), numbers));
        }
        Line line = new Line(++number, cells);
        if (line.width() > 0) {
          cells.addAll(partitions.values());
          return Optional.of(line);
        }
      }
      return Optional.empty();
    }

    private void begin(RowGroup group) {
      left = group.getNum_rows();
      readers.clear();
      readers.addAll(readersOf(channel, group, columns, new ParquetPages.Room(name, limits)));
    }

    @Override
    public void close() throws IOException {
      channel.close();
    }
  }
}
