package io.m2ad.cli;

import io.m2ad.cli.backup.Backup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code m2ad backup}. */
@Command(
    name = "backup",
    description = "Write a data folder to one file, while m2ad up runs or while it is stopped.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class BackupCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Mixin DataFolder folder = new DataFolder();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "The backup file to write. It holds secrets, and only you may read it.")
  Path out;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Instant taken = Backup.write(folder.path, out);
    spec.commandLine()
        .getOut()
        .printf(
            "wrote %s (%d kB), with every row stored before %s%n",
            out, Files.size(out) / 1000, taken);
    return 0;
  }
}
