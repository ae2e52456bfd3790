package io.m2ad.cli;

import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The flag of the commands that work on a data folder without running it. */
final class DataFolder {
  @Option(
      names = "--data-dir",
      paramLabel = "FOLDER",
      description = "The data folder of m2ad up (default: m2ad-data).")
  Path path = Path.of("m2ad-data");
}
