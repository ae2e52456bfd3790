package io.m2ad.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.m2ad.core.io.DurableFiles;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The files through which the control plane asks {@code m2ad up} for a backup, and gets it. Only
 * that process can make one, as it has the broker.
 */
public record BackupFolder(Path dataDir) {
  /** Who asked for a backup. */
  public static final String CONSOLE = "console";

  public static final String COMMAND = "command";

  /** What happened, and when. */
  public record Note(Instant time, String words) {}

  /** For its owner alone. */
  public Path path() {
    return dataDir.resolve("backup");
  }

  /** The newest backup that the console asked for. Its time of change is that of the backup. */
  public Path file() {
    return path().resolve("m2ad-backup.zip");
  }

  /** Says that requests are answered, until the channel is closed or its process dies. */
  public FileChannel serve() throws IOException {
    FileChannel channel = FileChannel.open(served(), CREATE, WRITE);
    channel.lock();
    return channel;
  }

  public boolean isServed() throws IOException {
    // Two threads that looked at once would each see the other's lock.
    synchronized (BackupFolder.class) {
      try (FileChannel channel = FileChannel.open(served())) {
        return channel.tryLock(0, Long.MAX_VALUE, true) == null;
      } catch (NoSuchFileException never) {
        return false;
      } catch (OverlappingFileLockException byThisProcess) {
        return true;
      }
    }
  }

  public void ask(Instant now) throws IOException {
    Files.deleteIfExists(failed());
    write(wanted(), new Note(now, CONSOLE));
  }

  /** Empty unless a backup is under way. */
  public Optional<Instant> askedAt() throws IOException {
    return read(wanted()).map(Note::time);
  }

  /** Ends the request. {@code cause} is null if the backup was made. */
  public void answer(Instant now, @Nullable String cause) throws IOException {
    try {
      if (cause != null) {
        write(failed(), new Note(now, cause));
      }
    } finally {
      Files.deleteIfExists(wanted());
    }
  }

  /** Of the last request. */
  public Optional<Note> failure() throws IOException {
    return read(failed());
  }

  /** {@code by} is {@link #CONSOLE} or {@link #COMMAND}. */
  public void noteMade(Instant taken, String by) throws IOException {
    write(last(), new Note(taken, by));
    // Root may back up an m2ad that runs as another user.
    var unused = last().toFile().setReadable(true, false);
  }

  public Optional<Note> lastMade() throws IOException {
    return read(last());
  }

  private Path served() {
    return path().resolve("served");
  }

  private Path wanted() {
    return path().resolve("wanted");
  }

  private Path failed() {
    return path().resolve("failed");
  }

  /** Outside the folder, which root must not be the one to make. */
  private Path last() {
    return dataDir.resolve("last-backup");
  }

  private static void write(Path file, Note note) throws IOException {
    DurableFiles.replace(file, (note.time + " " + note.words + "\n").getBytes(UTF_8));
  }

  /** A damaged note counts as none, so that it stands in the way of no backup. */
  private static Optional<Note> read(Path file) throws IOException {
    try {
      String[] parts = new String(Files.readAllBytes(file), UTF_8).strip().split(" ", 2);
      return parts.length < 2
          ? Optional.empty()
          : Optional.of(new Note(Instant.parse(parts[0]), parts[1]));
    } catch (NoSuchFileException | DateTimeParseException e) {
      return Optional.empty();
    }
  }
}
