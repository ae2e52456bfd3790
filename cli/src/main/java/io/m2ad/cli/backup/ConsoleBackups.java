package io.m2ad.cli.backup;

import io.m2ad.cli.runtime.Folders;
import io.m2ad.core.BackupFolder;
import io.m2ad.core.io.DurableFiles;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes the backups that the control plane asks for, one at a time. */
final class ConsoleBackups implements Runnable, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ConsoleBackups.class);
  private static final long LOOK_EVERY_MILLIS = 250;

  private final BackupFolder backups;
  private final Gathering gathering;
  private final FileChannel serving;

  /** Fills an empty folder with a backup's files. */
  interface Gathering {
    void into(Path target) throws IOException, InterruptedException;
  }

  ConsoleBackups(Path dataDir, Gathering gathering) throws IOException {
    this.backups = new BackupFolder(dataDir);
    this.gathering = gathering;
    OwnerOnly.folder(backups.path());
    Files.deleteIfExists(Path.of(backups.file() + DurableFiles.PARTIAL));
    if (backups.askedAt().isPresent()) {
      backups.answer(now(), "m2ad was stopped before the backup was complete");
    }
    this.serving = backups.serve();
  }

  /** Until it is interrupted, and then closes itself. */
  @Override
  public void run() {
    try (this) {
      while (true) {
        Thread.sleep(LOOK_EVERY_MILLIS);
        try {
          attend();
        } catch (IOException e) {
          LOG.warn("A backup was not answered", e);
        }
      }
    } catch (IOException e) {
      LOG.debug("The lock for backups was not released", e);
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }

  void attend() throws IOException, InterruptedException {
    if (backups.askedAt().isEmpty()) {
      return;
    }
    Instant begun = now();
    Path snapshot = Request.desk(backups.dataDir()).resolve("console.snapshot");
    String failure = null;
    try {
      gathering.into(OwnerOnly.folder(snapshot));
      BackupFile.write(snapshot, begun, backups.file());
      Files.setLastModifiedTime(backups.file(), FileTime.from(begun));
      backups.noteMade(begun, BackupFolder.CONSOLE);
    } catch (IOException | RuntimeException e) {
      failure = BackupService.causeOf(e).replaceFirst("^no backup was made: ", "");
    } finally {
      // If the disk is full, this makes room for the answer.
      Folders.delete(snapshot);
    }
    backups.answer(now(), failure);
  }

  @Override
  public void close() throws IOException {
    serving.close();
  }

  private static Instant now() {
    return Instant.now().truncatedTo(ChronoUnit.SECONDS);
  }
}
