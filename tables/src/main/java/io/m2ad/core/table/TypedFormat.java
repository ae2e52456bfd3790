package io.m2ad.core.table;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;

/** The formats in which a table of known columns is written, and read again. */
public enum TypedFormat {
  CSV("csv", "text/csv;charset=UTF-8"),
  PARQUET("parquet", "application/vnd.apache.parquet");

  private final String extension;
  private final String mediaType;

  TypedFormat(String extension, String mediaType) {
    this.extension = extension;
    this.mediaType = mediaType;
  }

  public String fileOf(String table) {
    return table + "." + extension;
  }

  public String mediaType() {
    return mediaType;
  }

  public TypedWriter writer(List<TypedColumn> columns, OutputStream out) throws IOException {
    return this == CSV ? new TypedCsvWriter(columns, out) : new TypedParquetWriter(columns, out);
  }

  /**
   * Refuses a table with other columns. The file {@code scratch} is overwritten, since Parquet is
   * read from its end.
   */
  public TypedReader reader(List<TypedColumn> columns, InputStream in, Path scratch)
      throws IOException {
    if (this == CSV) {
      return new TypedCsvReader(columns, in);
    }
    Files.copy(in, scratch, StandardCopyOption.REPLACE_EXISTING);
    return new TypedParquetReader(columns, scratch);
  }
}
