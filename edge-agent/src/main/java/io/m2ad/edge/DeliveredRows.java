package io.m2ad.edge;

import io.m2ad.core.BadInputException;
import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Copies of the rows that have had their receipts, for a control plane that is restored from a
 * backup. Each receipt has a <i>mark</i>: its time in milliseconds, made to rise. The copies are in
 * journals, each named after its first mark.
 */
final class DeliveredRows {
  private static final Pattern NAME = Pattern.compile("\\d{1,18}");
  private static final long LARGEST_JOURNAL = 1 << 20;
  private static final long LONGEST_JOURNAL_MILLIS = 3_600_000;

  private final Path folder;

  /** Their sizes, by their first marks. */
  private final NavigableMap<Long, Long> journals = new TreeMap<>();

  /** Whether the newest is known to end in a whole frame. */
  private boolean appendable;

  private long mark;
  private long bytes;

  /** One receipt's rows, each as a message. */
  record Copy(long mark, String asset, List<byte[]> rows) {}

  /** {@code forgotten} is the last mark that has no copy. */
  DeliveredRows(Path folder, long forgotten) throws IOException {
    this.folder = folder;
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
      for (Path file : files) {
        if (NAME.matcher(String.valueOf(file.getFileName())).matches()) {
          grow(Long.parseLong(String.valueOf(file.getFileName())), Files.size(file));
        }
      }
    }
    this.mark = Math.max(forgotten, journals.isEmpty() ? 0 : lastMarkOf(journals.lastKey()));
  }

  long mark() {
    return mark;
  }

  long bytes() {
    return bytes;
  }

  /** It has its mark also if this throws. */
  void add(String asset, List<byte[]> rows, long now, Duration kept) throws IOException {
    mark = Math.max(mark + 1, now);
    byte[] frame =
        new BinaryWriter()
            .putLong(mark)
            .putString(asset)
            .putList(rows, (row, out) -> out.putBytes(row))
            .toBytes();
    Map.Entry<Long, Long> newest = appendable ? journals.lastEntry() : null;
    appendable = false;
    if (newest != null
        && newest.getValue() < LARGEST_JOURNAL
        && mark - newest.getKey() < Math.min(LONGEST_JOURNAL_MILLIS, kept.toMillis())) {
      journal(newest.getKey()).append(frame);
      grow(newest.getKey(), frame.length);
    } else {
      journal(mark).rewrite(frames -> frames.add(frame));
      grow(mark, frame.length);
    }
    appendable = true;
  }

  /** The journals that may have a later mark, oldest first. */
  List<Long> after(long known) {
    return List.copyOf(
        journals.tailMap(Objects.requireNonNullElse(journals.floorKey(known), known)).keySet());
  }

  /** Says whether the journal was whole. */
  boolean read(long first, Consumer<Copy> copies) {
    try {
      return Files.exists(fileOf(first))
          && journal(first)
              .replay(
                  frame -> {
                    BinaryReader in = new BinaryReader(frame);
                    copies.accept(
                        new Copy(in.getLong(), in.getString(), in.getList(BinaryReader::getBytes)));
                  });
    } catch (BadInputException unreadable) {
      return false;
    }
  }

  /** The first mark of the oldest journal; null if there is none. */
  @Nullable Long oldest() {
    return journals.isEmpty() ? null : journals.firstKey();
  }

  long lastMarkOf(long first) {
    long[] last = {first};
    read(first, copy -> last[0] = copy.mark);
    return last[0];
  }

  /** No mark of a journal is later than this. */
  long endOf(long first) {
    return Objects.requireNonNullElse(journals.higherKey(first), mark + 1) - 1;
  }

  void remove(long first) throws IOException {
    Files.deleteIfExists(fileOf(first));
    Files.deleteIfExists(folder.resolve(first + ".damaged"));
    bytes -= Objects.requireNonNullElse(journals.remove(first), 0L);
  }

  private void grow(long first, long by) {
    journals.merge(first, by, Long::sum);
    bytes += by;
  }

  private Journal journal(long first) {
    return new Journal(fileOf(first));
  }

  private Path fileOf(long first) {
    return folder.resolve(Long.toString(first));
  }
}
