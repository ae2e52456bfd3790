package io.m2ad.control.workflow.backup;

import io.m2ad.control.platform.config.Settings;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.core.BackupFolder;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Asks {@code m2ad up} for backups, and says what has come of them. */
@Singleton
public final class Backups {
  private final BackupFolder folder;
  private final Clock clock;

  /** Where backups stand. */
  @Schema(name = "BackupStatus")
  public record Status(
      @Schema(description = "False unless the control plane runs under m2ad up") boolean available,
      @Nullable Instant underWaySince,
      @Schema(description = "Of the last request, unless a backup was made since")
          @Nullable Failure failure,
      @Schema(description = "The newest backup, wherever its file is") @Nullable Made last,
      @Schema(description = "The one that can be downloaded") @Nullable Kept file) {}

  /** Why no backup was made. */
  @Schema(name = "BackupFailure")
  public record Failure(Instant time, String cause) {}

  /** A backup that was made. */
  @Schema(name = "BackupMade")
  public record Made(
      Instant takenAt,
      @Schema(enumeration = {BackupFolder.CONSOLE, BackupFolder.COMMAND}) String by) {}

  /** The file on the server. */
  @Schema(name = "BackupFile")
  public record Kept(Instant takenAt, long bytes) {}

  Backups(Settings settings, Clock clock) {
    this.folder = new BackupFolder(settings.dataDir());
    this.clock = clock;
  }

  public Status status() throws IOException {
    boolean available = folder.isServed();
    // Read first: once the request has ended, all else is in its place.
    Instant asked = available ? folder.askedAt().orElse(null) : null;
    Made last = folder.lastMade().map(note -> new Made(note.time(), note.words())).orElse(null);
    Failure failure =
        folder
            .failure()
            .filter(note -> last == null || !note.time().isBefore(last.takenAt))
            .map(note -> new Failure(note.time(), note.words()))
            .orElse(null);
    return new Status(available, asked, failure, last, kept().orElse(null));
  }

  public synchronized Status start() throws IOException {
    if (!folder.isServed()) {
      throw ApiException.conflict(
          "no-backup-here",
          "this control plane does not run under m2ad up, so it cannot make a backup; take a"
              + " savepoint of the job, wait until the control plane has stored what the job sent,"
              + " and then dump the database with pg_dump; the page /admin/backup has the"
              + " commands");
    }
    if (folder.askedAt().isPresent()) {
      throw ApiException.conflict("backup-under-way", "a backup is under way; wait until it ends");
    }
    try {
      folder.ask(clock.instant().truncatedTo(ChronoUnit.SECONDS));
    } catch (IOException e) {
      throw ApiException.conflict(
          "cannot-write",
          "no backup can be made, as %s cannot be written; see whether the disk is full"
              .formatted(folder.path()));
    }
    return status();
  }

  /** Refuses if there is none. */
  public Kept file() throws IOException {
    return kept().orElseThrow(Backups::noFile);
  }

  /** The channel keeps its content if a newer backup takes the file's place. */
  public FileChannel open() throws IOException {
    try {
      return FileChannel.open(folder.file());
    } catch (NoSuchFileException e) {
      throw noFile();
    }
  }

  public void removeFile() throws IOException {
    if (!Files.deleteIfExists(folder.file())) {
      throw noFile();
    }
  }

  public Path dataDir() {
    return folder.dataDir().toAbsolutePath();
  }

  private Optional<Kept> kept() throws IOException {
    try {
      BasicFileAttributes file = Files.readAttributes(folder.file(), BasicFileAttributes.class);
      return Optional.of(
          new Kept(
              file.lastModifiedTime().toInstant().truncatedTo(ChronoUnit.SECONDS), file.size()));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    }
  }

  private static ApiException noFile() {
    return ApiException.notFound("the server keeps no backup; make one first");
  }
}
