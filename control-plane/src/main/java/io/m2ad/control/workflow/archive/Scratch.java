package io.m2ad.control.workflow.archive;

import io.m2ad.control.platform.config.Settings;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * The files that exports and imports need while they run. A start removes those that a crash left.
 */
@Singleton
@Startup
final class Scratch {
  private final Path folder;

  Scratch(Settings settings) throws IOException {
    folder = settings.dataDir().resolve("archive-scratch");
    if (Files.isDirectory(folder)) {
      try (Stream<Path> left = Files.list(folder)) {
        for (Path file : left.toList()) {
          Files.deleteIfExists(file);
        }
      }
    }
  }

  /** It is deleted when it is closed. */
  record Held(Path path) implements Closeable {
    @Override
    public void close() throws IOException {
      Files.deleteIfExists(path);
    }
  }

  Held file() throws IOException {
    return new Held(Files.createTempFile(Files.createDirectories(folder), "archive", ".tmp"));
  }
}
