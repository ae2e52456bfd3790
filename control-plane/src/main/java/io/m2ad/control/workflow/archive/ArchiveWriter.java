package io.m2ad.control.workflow.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.m2ad.control.platform.archive.Documents;
import io.m2ad.control.platform.archive.Lines;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.table.TypedColumn;
import io.m2ad.core.table.TypedFormat;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Writes an archive's zip. Its start goes to a file, so that a slow reader keeps no transaction
 * open. Only {@link #finish} writes the zip's directory, so one that broke off cannot be opened.
 */
final class ArchiveWriter {
  private final TypedFormat format;
  private final Map<String, Long> lines = new LinkedHashMap<>();
  private final Outlet outlet;
  private final ZipOutputStream zip;

  private static final class Outlet extends OutputStream {
    private OutputStream target;

    Outlet(OutputStream target) {
      this.target = target;
    }

    @Override
    public void write(int value) throws IOException {
      target.write(value);
    }

    @Override
    public void write(byte[] bytes, int from, int length) throws IOException {
      target.write(bytes, from, length);
    }
  }

  ArchiveWriter(TypedFormat format, OutputStream first) {
    this.format = format;
    outlet = new Outlet(first);
    zip = new ZipOutputStream(outlet);
    zip.setLevel(Deflater.BEST_SPEED);
  }

  /** What is written from now on goes there. */
  void continueIn(OutputStream next) {
    outlet.target = next;
  }

  void table(String name, List<TypedColumn> columns, Consumer<Lines> content) throws IOException {
    zip.putNextEntry(new ZipEntry(format.fileOf(name)));
    lines.put(format.fileOf(name), TableStreams.write(format, columns, zip, content));
    zip.closeEntry();
  }

  void file(String path, byte[] content) throws IOException {
    zip.putNextEntry(new ZipEntry(path));
    zip.write(content);
    zip.closeEntry();
  }

  void finish(String site, Instant now, TimeRange span) throws IOException {
    file(
        ArchiveManifest.FILE,
        Documents.object(Columns.toJson(ArchiveManifest.of(site, now, format, span, lines)))
            .toPrettyString()
            .getBytes(UTF_8));
    zip.close();
  }
}
