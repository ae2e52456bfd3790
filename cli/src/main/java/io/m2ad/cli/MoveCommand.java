package io.m2ad.cli;

import io.m2ad.cli.runtime.Installation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code m2ad move}. */
@Command(
    name = "move",
    description =
        "Move a data folder's SQLite database into the empty PostgreSQL one that M2AD_DATABASE_URL"
            + " names. Stop m2ad up first.")
final class MoveCommand implements Callable<Integer> {
  @Option(
      names = "--data-dir",
      paramLabel = "FOLDER",
      description = "That of m2ad up (default: m2ad-data).")
  Path folder = Path.of("m2ad-data");

  @Override
  public Integer call() throws IOException, InterruptedException {
    return Installation.move(folder.toAbsolutePath()).inheritIO().start().waitFor();
  }
}
