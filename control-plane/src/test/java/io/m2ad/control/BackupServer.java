package io.m2ad.control;

import io.m2ad.control.platform.config.Settings;
import io.m2ad.core.BackupFolder;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.time.Instant;

/** Stands for {@code m2ad up}, and answers a request for a backup when the test says so. */
final class BackupServer implements AutoCloseable {
  static final String CONTENT = "the backup's bytes";

  final BackupFolder folder;
  private final FileChannel serving;

  BackupServer(Settings settings) throws IOException {
    folder = new BackupFolder(settings.dataDir());
    Files.createDirectories(folder.path());
    serving = folder.serve();
  }

  void make() throws IOException {
    Instant asked = folder.askedAt().orElseThrow();
    Files.writeString(folder.file(), CONTENT);
    folder.noteMade(asked, BackupFolder.CONSOLE);
    folder.answer(asked, null);
  }

  @Override
  public void close() throws IOException {
    serving.close();
    Files.deleteIfExists(folder.file());
    Files.deleteIfExists(folder.dataDir().resolve("last-backup"));
  }
}
