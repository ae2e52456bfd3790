package io.m2ad.cli.manual;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A checkout's source, deploy files and scripts. Fixtures and migrations are left out, since a
 * released one must never change.
 */
final class SourceFiles {
  private static final Set<String> BESIDE_THE_MODULES = Set.of("m2ad", "pom.xml", "deploy", ".ci");

  private SourceFiles() {}

  static List<Path> in(Path root) throws IOException {
    List<Path> files = new ArrayList<>();
    for (Path entry : entries(root)) {
      if (BESIDE_THE_MODULES.contains(entry.getFileName().toString())
          || Files.exists(entry.resolve("pom.xml"))) {
        collect(entry, files);
      }
    }
    return files;
  }

  private static void collect(Path path, List<Path> files) throws IOException {
    // The builder's own secrets may lie among the deploy files.
    if (!Files.isReadable(path) || path.endsWith("target") || path.endsWith("resources/db")) {
      return;
    }
    if (Files.isDirectory(path)) {
      for (Path entry : entries(path)) {
        collect(entry, files);
      }
    } else if (Files.isRegularFile(path)) {
      files.add(path);
    }
  }

  private static List<Path> entries(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.sorted().toList();
    }
  }
}
