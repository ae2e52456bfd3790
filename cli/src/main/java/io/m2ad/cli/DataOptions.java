package io.m2ad.cli;

import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.table.Table;
import io.m2ad.core.table.TableReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** The flags of every command that reads a table. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DataOptions {
  @Option(
      names = "--data",
      required = true,
      paramLabel = "FILE",
      description = "CSV with a time column and a column per signal.")
  Path file;

  @Option(
      names = "--zone",
      defaultValue = "UTC",
      paramLabel = "ZONE",
      description = "The zone of times that name none, such as Europe/Berlin (default: UTC).")
  ZoneId zone;

  Table read(AssetDefinition definition) {
    return new TableReader(zone, definition.ignore(), definition.covariates()).read(file);
  }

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
