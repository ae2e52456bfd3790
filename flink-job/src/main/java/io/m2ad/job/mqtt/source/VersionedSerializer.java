package io.m2ad.job.mqtt.source;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import java.io.IOException;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.flink.core.io.SimpleVersionedSerializer;

/**
 * Writes the source's splits and its enumerator's state, and refuses a version that it does not
 * know.
 */
record VersionedSerializer<T>(
    String what, int version, BiConsumer<T, BinaryWriter> writer, Function<BinaryReader, T> reader)
    implements SimpleVersionedSerializer<T> {
  @Override
  public int getVersion() {
    return version;
  }

  @Override
  public byte[] serialize(T value) {
    BinaryWriter out = new BinaryWriter();
    writer.accept(value, out);
    return out.toBytes();
  }

  @Override
  public T deserialize(int found, byte[] bytes) throws IOException {
    if (found != version) {
      throw new IOException(
          "%s has format version %d, and this release reads version %d"
              .formatted(what, found, version));
    }
    return reader.apply(new BinaryReader(bytes));
  }
}
