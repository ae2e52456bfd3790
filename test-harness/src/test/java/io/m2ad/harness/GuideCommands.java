package io.m2ad.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Runs the commands that the guides print, in a folder where {@code ./m2ad} is the built program.
 */
final class GuideCommands {
  private static final Path GUIDES = Launched.ROOT.resolve("docs/guides");
  private static final Pattern BLOCK = Pattern.compile("```sh\n([^`]*)```");

  private GuideCommands() {}

  /** The names of those that have a command. */
  static List<String> guides() throws IOException {
    List<String> names = new ArrayList<>();
    try (Stream<Path> files = Files.list(GUIDES)) {
      for (Path file : files.toList()) {
        if (!of(String.valueOf(file.getFileName())).isEmpty()) {
          names.add(String.valueOf(file.getFileName()));
        }
      }
    }
    return names;
  }

  static List<String> of(String guide) throws IOException {
    return BLOCK
        .matcher(Files.readString(GUIDES.resolve(guide)))
        .results()
        .flatMap(block -> block.group(1).lines())
        .toList();
  }

  static Launched start(Path folder, String command) throws IOException {
    Path program = folder.resolve("m2ad");
    if (!Files.exists(program)) {
      Files.createSymbolicLink(program, Launched.M2AD);
    }
    return new Launched(folder, Map.of(), List.of("sh", "-ec", command));
  }

  static void run(Path folder, String command) throws IOException {
    try (Launched shell = start(folder, command)) {
      shell.awaitSuccess();
    }
  }
}
