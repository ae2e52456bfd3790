package io.m2ad.edge.input.csv;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a folder's listing says of a file.
 *
 * @param key the same under any name; empty where the system has none
 */
record Stamp(String key, long size, long modified) {

  /** Null if there is no such file. */
  static @Nullable Stamp of(Path file) throws IOException {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return attributes.isRegularFile()
          ? new Stamp(
              Objects.toString(attributes.fileKey(), ""),
              attributes.size(),
              attributes.lastModifiedTime().toMillis())
          : null;
    } catch (NoSuchFileException e) {
      return null;
    }
  }
}
