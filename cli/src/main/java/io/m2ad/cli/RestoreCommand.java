package io.m2ad.cli;

import io.m2ad.cli.backup.Restore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code m2ad restore}. */
@Command(name = "restore", description = "Make a new data folder from a backup.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class RestoreCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "The file that m2ad backup wrote.")
  Path file;

  @Option(
      names = "--data-dir",
      paramLabel = "FOLDER",
      description = "The data folder to make. It must be new or empty (default: m2ad-data).")
  Path folder = Path.of("m2ad-data");

  @Override
  public Integer call() throws IOException, InterruptedException {
    Restore.Origin origin = Restore.run(file, folder);
    spec.commandLine()
        .getOut()
        .printf(
            "restored %s as m2ad %s had it at %s; agents send again the later rows that they have"
                + " kept%n",
            folder, origin.release(), origin.taken());
    if (System.getenv("M2AD_DATABASE_URL") != null) {
      spec.commandLine()
          .getErr()
          .println(
              "warning: M2AD_DATABASE_URL is set, and the restored database is SQLite; run m2ad"
                  + " move before m2ad up");
    }
    return 0;
  }
}
