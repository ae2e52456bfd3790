package io.m2ad.edge;

import io.m2ad.core.BadInputException;
import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.io.DurableFiles;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A file of frames, each of which counts wholly or not at all: a version, and then for each frame
 * its length, its CRC-32C and its bytes.
 */
final class Journal {
  private static final Logger LOG = LoggerFactory.getLogger(Journal.class);
  private static final int VERSION = 3;

  /** That of release 0.1.0, whose entries all mean the same now. */
  private static final int OLDEST_VERSION = 2;

  private static final int HEAD_BYTES = 2 * Integer.BYTES;
  private static final int LARGEST_FRAME = 64 << 20;
  private static final long LEAST_GROWTH = 4 << 20;

  private final Path file;
  private long rewritten;
  private long appended;

  /** Takes frames. */
  interface Frames {
    void add(byte[] frame) throws IOException;
  }

  /** Gives frames. */
  interface Content {
    void writeTo(Frames frames) throws IOException;
  }

  Journal(Path file) {
    this.file = file;
  }

  /**
   * Up to the first frame that is not whole. The file is then kept beside the new one. Says whether
   * all was whole.
   */
  boolean replay(Frames frames) {
    if (!Files.exists(file)) {
      return true;
    }
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      byte[] version = in.readNBytes(Integer.BYTES);
      if (version.length == Integer.BYTES) {
        var unused = new BinaryReader(version).getVersion(OLDEST_VERSION, VERSION, "it");
      }
      for (byte[] head = in.readNBytes(HEAD_BYTES);
          head.length > 0;
          head = in.readNBytes(HEAD_BYTES)) {
        int length = head.length < HEAD_BYTES ? 0 : ByteBuffer.wrap(head).getInt();
        byte[] frame = length <= 0 || length > LARGEST_FRAME ? new byte[0] : in.readNBytes(length);
        if (frame.length == 0 || !Arrays.equals(head, headOf(frame))) {
          keepDamaged();
          return false;
        }
        frames.add(frame);
      }
      return true;
    } catch (IOException e) {
      throw BadInputException.ofFile(file, e);
    } catch (IllegalStateException e) {
      throw new BadInputException(
          "%s: %s; move the file away to read the inputs from their start"
              .formatted(file, e.getMessage()),
          e);
    }
  }

  private void keepDamaged() {
    Path copy = file.resolveSibling(file.getFileName() + ".damaged");
    try {
      Files.copy(file, copy, StandardCopyOption.REPLACE_EXISTING);
      LOG.warn(
          "{} ends in a part that is not whole, as after a crash; the agent goes on from before it,"
              + " and keeps the file as {}",
          file,
          copy);
    } catch (IOException e) {
      LOG.warn(
          "{} ends in a part that is not whole, and the agent goes on from before it; no copy could"
              + " be kept: {}",
          file,
          e.getMessage());
    }
  }

  /** On disk when this returns. After a failure, only {@link #rewrite} may follow. */
  void append(byte[] frame) throws IOException {
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.APPEND)) {
      write(Channels.newOutputStream(channel), frame);
      channel.force(false);
    }
    appended += HEAD_BYTES + frame.length;
  }

  boolean isWorthRewriting() {
    return appended > Math.max(LEAST_GROWTH, 2 * rewritten);
  }

  void rewrite(Content content) throws IOException {
    DurableFiles.replace(
        file,
        out -> {
          out.write(new BinaryWriter().putInt(VERSION).toBytes());
          content.writeTo(frame -> write(out, frame));
        });
    rewritten = Files.size(file);
    appended = 0;
  }

  private static void write(OutputStream out, byte[] frame) throws IOException {
    out.write(headOf(frame));
    // In pieces, as the JDK keeps native memory for a thread's largest write.
    for (int from = 0; from < frame.length; from += 1 << 18) {
      out.write(frame, from, Math.min(1 << 18, frame.length - from));
    }
  }

  private static byte[] headOf(byte[] frame) {
    CRC32C checksum = new CRC32C();
    checksum.update(frame);
    return ByteBuffer.allocate(HEAD_BYTES)
        .putInt(frame.length)
        .putInt((int) checksum.getValue())
        .array();
  }
}
