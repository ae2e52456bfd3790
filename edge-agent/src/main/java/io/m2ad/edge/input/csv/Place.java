package io.m2ad.edge.input.csv;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.table.Decoder;
import io.m2ad.core.table.Limits;
import io.m2ad.core.table.Notes;
import io.m2ad.core.table.NumberedText;
import io.m2ad.core.table.ReadOptions;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * How far a text file has been read.
 *
 * @param line the number of the last line that was read
 * @param tail the bytes just before the offset. If they have changed, this is another file.
 * @param overlong whether the offset is inside a line that is too long to read
 */
record Place(long offset, long line, byte[] tail, boolean overlong) {
  static final Place START = new Place(0, 0, new byte[0], false);

  private static final int USUAL_BYTES = 256 << 10;
  private static final int TAIL_BYTES = 256;

  /**
   * The whole lines that follow a place. One with no end yet is left for later, as its last number
   * may be cut short.
   *
   * @param more whether the file goes on beyond what was looked at
   */
  record Step(List<NumberedText> lines, Place next, boolean more) {}

  boolean isIn(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      return Arrays.equals(tail, bytesAt(channel, offset - tail.length, tail.length));
    }
  }

  Step read(Path file, ReadOptions options, Notes notes) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      Decoder decoder = Decoder.of(bytesAt(channel, 0, Decoder.HEAD_BYTES), options);
      Step step = split(bytesAt(channel, offset, USUAL_BYTES), USUAL_BYTES, decoder, file, notes);
      return step.more && step.next.line < line + 3
          ? split(
              bytesAt(channel, offset, Limits.LINE_BYTES), Limits.LINE_BYTES, decoder, file, notes)
          : step;
    }
  }

  private Step split(byte[] chunk, int asked, Decoder decoder, Path file, Notes notes) {
    int unit = decoder.unit();
    List<NumberedText> lines = new ArrayList<>();
    long number = line;
    int start = 0;
    // A file that is emptied under its writer, or that loses power, has zeros where its lines were.
    while (unit == 1 && start < chunk.length && chunk[start] == 0) {
      start++;
    }
    start = start == chunk.length && chunk.length < asked ? 0 : start;
    int previous = tail.length < unit ? 0 : decoder.at(tail, tail.length - unit);
    for (int i = start; i + unit <= chunk.length; i += unit) {
      int c = decoder.at(chunk, i);
      if (c == '\r' || (c == '\n' && previous != '\r')) {
        number++;
        if (!overlong || number > line + 1) {

          lines.add(
              new NumberedText(number, decoder.decode(chunk, start, i, notes).replace("\0", "")));
        } else {
          notes.count(
              "lines left out that are longer than 1 MiB", () -> file + ", line " + (line + 1));
        }
      }
      start = c == '\r' || c == '\n' ? i + unit : start;
      previous = c;
    }
    boolean endless = start == 0 && chunk.length == Limits.LINE_BYTES;
    int end = endless ? chunk.length : start;
    byte[] both =
        ByteBuffer.allocate(tail.length + Math.min(end, TAIL_BYTES))
            .put(tail)
            .put(chunk, Math.max(0, end - TAIL_BYTES), Math.min(end, TAIL_BYTES))
            .array();
    return new Step(
        lines,
        end == 0
            ? this
            : new Place(
                offset + end,
                number,
                Arrays.copyOfRange(both, Math.max(0, both.length - TAIL_BYTES), both.length),
                endless),
        chunk.length == asked);
  }

  static byte[] bytesAt(FileChannel file, long position, int most) throws IOException {
    ByteBuffer buffer =
        ByteBuffer.allocate((int) Math.max(0, Math.min(most, file.size() - position)));
    int count = 0;
    while (buffer.hasRemaining() && count >= 0) {
      count = file.read(buffer, position + buffer.position());
    }
    return buffer.hasRemaining()
        ? Arrays.copyOf(buffer.array(), buffer.position())
        : buffer.array();
  }

  void write(BinaryWriter out) {
    out.putLong(offset).putLong(line).putBytes(tail).putBoolean(overlong);
  }

  static Place from(BinaryReader in) {
    return new Place(in.getLong(), in.getLong(), in.getBytes(), in.getBoolean());
  }
}
