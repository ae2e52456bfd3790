package io.m2ad.cli;

import io.m2ad.core.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** The table that {@code train} and {@code detect} read. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DataOptions {
  static final String WHAT =
      "The readings: a file in CSV, .xlsx, Parquet, JSON or InfluxDB line protocol, or a .gz, a"
          + " .zip or a folder of such files. The table may be wide (a column per signal) or long"
          + " (a line per reading).";

  @Option(names = "--data", required = true, paramLabel = "FILE", description = WHAT)
  Path file;

  /**
   * Refuses, before any work is done, a result that cannot be written or would replace an input.
   */
  void checkOutput(Path output, Path... otherInputs) {
    Path folder = output.toAbsolutePath().getParent();
    if (folder == null || Files.isDirectory(output)) {
      throw new BadInputException(output + ": is a folder, not a file");
    }
    if (!Files.isDirectory(folder)) {
      throw new BadInputException("%s: the folder %s does not exist".formatted(output, folder));
    }
    try {
      for (Path input : Stream.concat(Stream.of(file), Stream.of(otherInputs)).toList()) {
        if (Files.exists(output) && Files.exists(input) && Files.isSameFile(input, output)) {
          throw new BadInputException(
              output + ": is an input of this command, and would be overwritten");
        }
      }
    } catch (IOException e) {
      throw BadInputException.ofFile(output, e);
    }
  }
}
