package io.m2ad.control.workflow.archive;

import static io.m2ad.core.BadInputException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.m2ad.core.BadInputException;
import io.m2ad.core.io.Words;
import io.m2ad.core.table.TypedColumn;
import io.m2ad.core.table.TypedReader;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** An archive that has been uploaded. Each refusal names its file and line. */
final class ArchiveReader implements Closeable {
  /** Of a model or the manifest, which are read whole. No larger model can be sent to the job. */
  private static final int LARGEST_FILE = 64 << 20;

  private final ZipFile zip;
  private final Path scratch;
  private final ArchiveManifest manifest;
  private final Set<String> read = new HashSet<>();
  private long linesRead;

  /** Takes a table's lines. It may refuse one. */
  interface Taker {
    void take(@Nullable Object[] cells, Supplier<String> place);
  }

  /** A refusal that has its place already, which may be an earlier line. */
  static final class Placed extends BadInputException {
    private static final long serialVersionUID = 1L;

    Placed(String message, Throwable cause) {
      super(message, cause);
    }
  }

  ArchiveReader(Path file, Path scratch) throws IOException {
    this.scratch = scratch;
    try {
      zip = new ZipFile(file.toFile());
    } catch (ZipException | EOFException e) {
      throw new BadInputException(
          "the file is not a zip archive, or is cut short; export the site again", e);
    }
    try {
      manifest = readManifest(zip);
    } catch (RuntimeException e) {
      zip.close();
      throw e;
    }
  }

  private static ArchiveManifest readManifest(ZipFile zip) {
    String text = new String(contentOf(zip, ArchiveManifest.FILE), UTF_8);
    try {
      return ArchiveManifest.parse(text);
    } catch (BadInputException e) {
      throw e.at(ArchiveManifest.FILE);
    }
  }

  ArchiveManifest manifest() {
    return manifest;
  }

  /** From 0 to 1. */
  double progress() {
    return Math.min(
        1,
        linesRead
            / Math.max(1, manifest.lines().values().stream().mapToDouble(lines -> lines).sum()));
  }

  byte[] file(String path) {
    return contentOf(zip, path);
  }

  private static byte[] contentOf(ZipFile zip, String path) {
    ZipEntry entry = entryOf(zip, path);
    try (CheckedInputStream in = open(zip, entry)) {
      byte[] content = in.readNBytes(LARGEST_FILE + 1);
      if (content.length > LARGEST_FILE) {
        throw new BadInputException(
            "%s has over %d MiB, which is the limit".formatted(path, LARGEST_FILE >> 20));
      }
      checkSum(entry, in);
      return content;
    } catch (IOException e) {
      throw failureOf(path, e);
    }
  }

  void table(String name, List<TypedColumn> columns, Taker taker) {
    String path = manifest.tableFormat().fileOf(name);
    ZipEntry entry = entryOf(zip, path);
    Long expected = manifest.lines().get(path);
    if (expected == null) {
      throw new BadInputException("%s: \"lines\" lacks %s".formatted(ArchiveManifest.FILE, path));
    }
    long before = linesRead;
    try (CheckedInputStream in = open(zip, entry);
        TypedReader reader = readerOf(path, columns, in)) {
      takeAll(path, reader, taker);
      checkSum(entry, in);
    } catch (IOException e) {
      throw failureOf(path, e);
    } catch (UncheckedIOException e) {
      throw failureOf(path, requireNonNull(e.getCause()));
    }
    if (linesRead - before != expected) {
      throw new BadInputException(
          "%s: it has %s, and %s says %d"
              .formatted(
                  path, Words.counted(linesRead - before, "line"), ArchiveManifest.FILE, expected));
    }
    read.add(path);
  }

  /** So that no table is passed over in silence. */
  void checkAllRead() {
    for (String path : manifest.lines().keySet()) {
      if (!read.contains(path)) {
        throw new BadInputException(
            "%s lists %s, which is no table of the archive's assets"
                .formatted(ArchiveManifest.FILE, quote(path)));
      }
    }
  }

  private TypedReader readerOf(String path, List<TypedColumn> columns, InputStream in)
      throws IOException {
    try {
      return manifest.tableFormat().reader(columns, in, scratch);
    } catch (BadInputException e) {
      throw e.at(path);
    }
  }

  private void takeAll(String path, TypedReader reader, Taker taker) throws IOException {
    Supplier<String> place = () -> path + ", " + reader.place();
    try {
      for (@Nullable Object[] cells = reader.next(); cells != null; cells = reader.next()) {
        linesRead++;
        taker.take(cells, place);
      }
    } catch (Placed e) {
      throw e;
    } catch (BadInputException e) {
      throw new Placed(
          place.get()
              + (String.valueOf(e.getMessage()).startsWith("column ") ? ", " : ": ")
              + e.getMessage(),
          e);
    }
  }

  private static ZipEntry entryOf(ZipFile zip, String path) {
    ZipEntry entry = zip.getEntry(path);
    if (entry == null) {
      throw new BadInputException(
          "the archive has no file %s; import a zip as the export of a site has made it"
              .formatted(path));
    }
    return entry;
  }

  /** The JDK's reader checks no sum itself. */
  private static CheckedInputStream open(ZipFile zip, ZipEntry entry) throws IOException {
    return new CheckedInputStream(zip.getInputStream(entry), new CRC32());
  }

  private static void checkSum(ZipEntry entry, CheckedInputStream in) throws ZipException {
    if (in.getChecksum().getValue() != entry.getCrc()) {
      throw new ZipException("wrong checksum");
    }
  }

  private static RuntimeException failureOf(String path, IOException cause) {
    return cause instanceof ZipException || cause instanceof EOFException
        ? new BadInputException(
            path + ": the archive is damaged here; copy or export it again", cause)
        : new UncheckedIOException(cause);
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }
}
