package io.m2ad.edge.input.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;

/** The whole lines of a growing file. It starts again when the file is replaced or cut short. */
final class FollowedFile {
  private static final int CHUNK_BYTES = 1 << 20;
  private static final int TAIL_BYTES = 256;

  /** About a minute of an idle agent's polls. */
  static final int PATIENT_READS = 600;

  private final Path path;
  private long offset;
  private long line;

  /** The bytes just before the offset. If they have changed, this is another file. */
  private byte[] tail = new byte[0];

  private boolean insideOverlongLine;
  private long unfinishedReads;

  /** Hears of the file's lines, each with its number from 1. */
  interface Listener {
    void line(String text, long number);

    void overlongLine(long number);

    /**
     * The last line has long had no end. It is not read, since its last number may be cut short.
     */
    void unfinishedLine(long number);

    void restarted();
  }

  FollowedFile(Path path) {
    this.path = path;
  }

  /** Reads on, and says whether more is there. A line with no end yet is left for later. */
  boolean read(Listener listener) throws IOException {
    byte[] chunk;
    try (FileChannel file = FileChannel.open(path)) {
      if (!Arrays.equals(tail, bytesAt(file, offset - tail.length, tail.length))) {
        offset = 0;
        line = 0;
        tail = new byte[0];
        insideOverlongLine = false;
        listener.restarted();
      }
      chunk = bytesAt(file, offset, CHUNK_BYTES);
    }
    // The last read may have ended between the two bytes of a Windows line end.
    int start =
        chunk.length > 0 && chunk[0] == '\n' && tail.length > 0 && tail[tail.length - 1] == '\r'
            ? 1
            : 0;
    for (int i = start; i < chunk.length; i++) {
      if (chunk[i] == '\n'
          || (chunk[i] == '\r' && (i + 1 == chunk.length || chunk[i + 1] != '\n'))) {
        line++;
        if (insideOverlongLine) {
          listener.overlongLine(line);
        } else {
          listener.line(new String(chunk, start, i - start, UTF_8).replace("\r", ""), line);
        }
        insideOverlongLine = false;
        start = i + 1;
      }
    }
    if (start == 0 && chunk.length == CHUNK_BYTES) {
      insideOverlongLine = true;
      start = chunk.length;
    }
    if (start > 0) {
      offset += start;
      tail = Arrays.copyOfRange(chunk, Math.max(0, start - TAIL_BYTES), start);
    }
    unfinishedReads = start == 0 && chunk.length > 0 ? unfinishedReads + 1 : 0;
    if (unfinishedReads == PATIENT_READS) {
      listener.unfinishedLine(line + 1);
    }
    return chunk.length == CHUNK_BYTES;
  }

  private static byte[] bytesAt(FileChannel file, long position, int most) throws IOException {
    ByteBuffer buffer =
        ByteBuffer.allocate((int) Math.max(0, Math.min(most, file.size() - position)));
    int count = 0;
    while (buffer.hasRemaining() && count >= 0) {
      count = file.read(buffer, position + buffer.position());
    }
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  void save(BinaryWriter out) {
    out.putLong(offset).putLong(line).putBytes(tail).putBoolean(insideOverlongLine);
  }

  void restore(BinaryReader in) {
    offset = in.getLong();
    line = in.getLong();
    tail = in.getBytes();
    insideOverlongLine = in.getBoolean();
  }
}
