package io.m2ad.edge;

import io.m2ad.core.BadInputException;
import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.io.DurableFiles;
import io.m2ad.core.io.Sha256;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * The open intervals together with the inputs' positions. Saved as one, so that after a crash no
 * reading is counted twice or missed.
 */
record Snapshot(Map<String, OpenIntervals> assets, Map<String, byte[]> positions) {
  private static final int VERSION = 1;

  void save(Path file) throws IOException {
    byte[] content =
        new BinaryWriter()
            .putList(
                assets.entrySet(),
                (entry, out) -> entry.getValue().write(out.putString(entry.getKey())))
            .putList(
                positions.entrySet(),
                (entry, out) -> out.putString(entry.getKey()).putBytes(entry.getValue()))
            .toBytes();
    DurableFiles.replace(
        file,
        new BinaryWriter()
            .putInt(VERSION)
            .putBytes(Sha256.of(content))
            .putBytes(content)
            .toBytes());
  }

  static Snapshot load(Path file) {
    Snapshot snapshot = new Snapshot(new TreeMap<>(), new TreeMap<>());
    if (!Files.exists(file)) {
      return snapshot;
    }
    try {
      BinaryReader outer = new BinaryReader(Files.readAllBytes(file));
      outer.expectVersion(VERSION, "it");
      byte[] checksum = outer.getBytes();
      byte[] content = outer.getBytes();
      if (!Arrays.equals(checksum, Sha256.of(content))) {
        throw new IllegalStateException("its checksum does not match");
      }
      BinaryReader in = new BinaryReader(content);
      for (int left = in.getInt(); left > 0; left--) {
        snapshot.assets.put(in.getString(), OpenIntervals.read(in));
      }
      for (int left = in.getInt(); left > 0; left--) {
        snapshot.positions.put(in.getString(), in.getBytes());
      }
      return snapshot;
    } catch (IOException e) {
      throw BadInputException.ofFile(file, e);
    } catch (IllegalStateException | BufferUnderflowException e) {
      throw new BadInputException(
          "%s: %s; move the file away to read the inputs from their start"
              .formatted(file, Objects.requireNonNullElse(e.getMessage(), "it is cut short")),
          e);
    }
  }
}
