package io.m2ad.harness;

import static org.assertj.core.api.Assertions.assertThat;

import io.m2ad.core.Release;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The release archive, unpacked and made read-only, with a Java runtime that has no compiler or
 * other tools.
 */
final class Unpacked {
  /** As docs/reference/release.md lists them. */
  private static final String MODULES =
      "java.se,jdk.charsets,jdk.crypto.ec,jdk.httpserver,jdk.localedata,jdk.management,jdk.net,jdk.unsupported,jdk.zipfs";

  final Path home;
  final Path jre;

  /** To the command, from a folder such as {@code /usr/local/bin}. */
  final Path link;

  private final Path folder;

  Unpacked(Path folder) throws IOException {
    this.folder = folder;
    this.home = folder.resolve("my programs/m2ad-" + Release.version());
    this.jre = folder.resolve("a runtime");
    this.link = Files.createDirectory(folder.resolve("bin")).resolve("m2ad");
    Files.createSymbolicLink(link, link.getParent().relativize(home.resolve("bin/m2ad")));
    bash(
        """
        set -e
        mkdir 'my programs'
        tar -xf "$1" -C 'my programs'
        chmod -R a-w 'my programs'
        "$2/bin/jlink" --add-modules "$3" --output "$JAVA_HOME"
        """,
        archive().toString(),
        System.getProperty("java.home"),
        MODULES);
  }

  static Path archive() throws IOException {
    try (Stream<Path> built = Files.list(Launched.ROOT.resolve("cli/target"))) {
      List<Path> archives =
          built
              .filter(
                  file ->
                      file.getFileName()
                          .toString()
                          .matches("m2ad-" + Release.version() + "-.*\\.tar"))
              .toList();
      assertThat(archives).as("the archive; with -Dquick, add -Parchive").hasSize(1);
      return archives.get(0);
    }
  }

  /** A script that must succeed, with the command on its path. Gives its output. */
  String bash(String script, String... arguments) throws IOException {
    try (Launched bash =
        new Launched(
            folder,
            Map.of(
                "JAVA_HOME",
                jre.toString(),
                "PATH",
                link.getParent() + ":" + System.getenv("PATH")),
            Stream.concat(Stream.of("bash", "-c", script, "bash"), Stream.of(arguments))
                .toList())) {
      bash.awaitSuccess();
      return bash.out();
    }
  }

  /** When each was changed. */
  Map<Path, FileTime> files() throws IOException {
    Map<Path, FileTime> times = new HashMap<>();
    try (Stream<Path> files = Files.walk(home)) {
      for (Path file : files.toList()) {
        times.put(file, Files.getLastModifiedTime(file));
      }
    }
    return times;
  }

  static List<Path> filesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).toList();
    }
  }
}
