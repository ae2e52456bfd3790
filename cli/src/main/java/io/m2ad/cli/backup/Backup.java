package io.m2ad.cli.backup;

import static java.util.Objects.requireNonNull;

import io.m2ad.cli.runtime.Folders;
import io.m2ad.core.BackupFolder;
import io.m2ad.core.BadInputException;
import io.m2ad.core.io.FolderLock;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Writes a data folder to one file, whether {@code m2ad up} runs on it or not. */
public final class Backup {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private final Path folder;
  private final Path out;
  private final Instant begun = Instant.now().truncatedTo(ChronoUnit.SECONDS);

  private Backup(Path folder, Path out) {
    this.folder = folder;
    this.out = out;
  }

  /** Gives the time up to which every receipted row is in it. */
  public static Instant write(Path folder, Path out) throws IOException, InterruptedException {
    Backup backup = new Backup(folder, out);
    backup.check();
    try (FolderLock lock = backup.lockIfStopped()) {
      if (lock == null) {
        backup.ofRunning();
      } else {
        backup.ofStopped();
      }
    } catch (FileSystemException e) {
      throw BadInputException.ofFile(e.getFile() == null ? folder : Path.of(e.getFile()), e);
    }
    backup.note();
    return backup.begun;
  }

  /** For the console. The backup is good without it. */
  private void note() {
    try {
      new BackupFolder(folder).noteMade(begun, BackupFolder.COMMAND);
    } catch (IOException e) {
      LoggerFactory.getLogger(Backup.class)
          .warn("The console will not show this backup: {}", e.toString());
    }
  }

  private void check() throws IOException {
    if (Files.exists(folder) && !Files.isReadable(folder)) {
      throw new BadInputException(folder + ": permission denied; run this as the user of m2ad up");
    }
    Restore.requireFinished(folder);
    if (!Files.isDirectory(folder.resolve(Snapshot.BROKER))) {
      throw new BadInputException(
          "--data-dir: %s is not a folder that m2ad up has run in".formatted(folder));
    }
    if (Files.exists(out) && !Files.isRegularFile(out)) {
      throw new BadInputException("--out: %s is there, and is not a file".formatted(out));
    }
    Path parent = requireNonNull(out.toAbsolutePath().getParent());
    if (!Files.isDirectory(parent) || !Files.isWritable(parent)) {
      throw new BadInputException(
          "--out: %s is not a folder that can be written".formatted(parent));
    }
    if (parent.toRealPath().startsWith(folder.toRealPath())) {
      throw new BadInputException(
          "--out: %s lies in the data folder; keep a backup apart from it".formatted(out));
    }
  }

  private @Nullable FolderLock lockIfStopped() {
    try {
      return FolderLock.take(folder, "m2ad");
    } catch (BadInputException e) {
      if (e.getCause() instanceof IOException) {
        throw e;
      }
      return null;
    }
  }

  private void ofStopped() throws IOException, InterruptedException {
    Path snapshot = Request.clearDesk(folder);
    try {
      new Snapshot(folder, snapshot).takeWhileStopped();
      BackupFile.write(snapshot, begun, out);
    } finally {
      Folders.delete(snapshot);
    }
  }

  private void ofRunning() throws IOException, InterruptedException {
    Request request = Request.create(folder);
    if (!Files.isDirectory(Request.desk(folder))) {
      throw unanswered();
    }
    try (FileChannel unused = request.submit()) {
      String failure = await(request);
      if (!failure.isEmpty()) {
        throw new IOException("no backup was made: " + failure);
      }
      BackupFile.write(request.snapshot(), begun, out);
    } finally {
      request.remove();
    }
  }

  private String await(Request request) throws IOException, InterruptedException {
    long asked = System.nanoTime();
    for (boolean takenUp = false; ; Thread.sleep(100)) {
      Optional<String> answer = request.answer();
      if (answer.isPresent()) {
        return answer.get();
      }
      try (FolderLock lock = lockIfStopped()) {
        if (lock != null || !Files.exists(request.file())) {
          return "what was using the folder has stopped meanwhile; try again";
        }
      }
      takenUp |= Files.exists(request.snapshot());
      if (!takenUp && System.nanoTime() - asked > PATIENCE.toNanos()) {
        throw unanswered();
      }
    }
  }

  private IOException unanswered() {
    return new IOException(
        "no backup was made: %s is in use, and no m2ad up answers there; try again"
            .formatted(folder));
  }
}
