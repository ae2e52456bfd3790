package io.m2ad.edge;

import io.m2ad.core.io.DurableFiles;
import io.m2ad.edge.input.Complaints;
import io.m2ad.protocol.MalformedMessageException;
import io.m2ad.protocol.RowsMessage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The rows that have no receipt yet. Each is a file, {@code outbox/ASSET/SECONDS.json}, that holds
 * a {@code rows} message of that one row. A refused one moves to {@code quarantine}, beside its
 * reason.
 */
final class Outbox {
  private static final Logger LOG = LoggerFactory.getLogger(Outbox.class);
  private static final Pattern ENTRY = Pattern.compile("(\\d{1,12})\\.json");

  /** Whether a row is from the future is for its readers to say. */
  private static final Instant END_OF_TIME = Instant.parse("9999-01-01T00:00:00Z");

  private final Path folder;
  private final Path quarantine;
  private final Map<String, NavigableSet<Instant>> times = new TreeMap<>();
  private final Complaints refusals = new Complaints(LOG);

  Outbox(Path dataDir) throws IOException {
    this.folder = Files.createDirectories(dataDir.resolve("outbox"));
    this.quarantine = dataDir.resolve("quarantine");
    DurableFiles.syncFolder(dataDir);
    try (Stream<Path> files =
        Files.find(folder, 2, (file, attributes) -> attributes.isRegularFile())) {
      files
          .map(folder::relativize)
          .filter(file -> file.getNameCount() == 2)
          .forEach(
              file -> {
                Matcher name = ENTRY.matcher(file.getName(1).toString());
                if (name.matches()) {
                  times(file.getName(0).toString())
                      .add(Instant.ofEpochSecond(Long.parseLong(name.group(1))));
                }
              });
    }
  }

  Set<String> assets() {
    return times.keySet();
  }

  /** The times of an asset's rows, oldest first. */
  NavigableSet<Instant> times(String asset) {
    return times.computeIfAbsent(asset, name -> new TreeSet<>());
  }

  boolean holds(String asset, Instant time) {
    return times.containsKey(asset) && times(asset).contains(time);
  }

  /** On disk when this returns. A row that is there already stays, since it may have been sent. */
  void add(String asset, RowsMessage oneRow) throws IOException {
    Instant time = oneRow.rows().get(0).time();
    if (holds(asset, time)) {
      return;
    }
    if (!Files.isDirectory(folder.resolve(asset))) {
      Files.createDirectories(folder.resolve(asset));
      DurableFiles.syncFolder(folder);
    }
    DurableFiles.replace(file(asset, time), oneRow.encode());
    times(asset).add(time);
  }

  /** The row's message; empty if it cannot be used, in which case it leaves the outbox. */
  Optional<RowsMessage> read(String asset, Instant time) throws IOException {
    try {
      RowsMessage message = RowsMessage.decode(Files.readAllBytes(file(asset, time)), END_OF_TIME);
      if (message.rows().size() == 1 && message.rows().get(0).time().equals(time)) {
        return Optional.of(message);
      }
      quarantine(
          asset,
          time,
          message.refused().isEmpty()
              ? "its file does not hold that row"
              : message.refused().get(0).reason());
    } catch (MalformedMessageException e) {
      quarantine(asset, time, "its file is damaged: " + e.reason());
    } catch (NoSuchFileException e) {
      LOG.warn("{} was removed from the outbox by someone else", file(asset, time));
      times(asset).remove(time);
    }
    return Optional.empty();
  }

  long bytes(String asset, Instant time) throws IOException {
    return Files.size(file(asset, time));
  }

  void remove(String asset, Instant time) throws IOException {
    Files.deleteIfExists(file(asset, time));
    times(asset).remove(time);
  }

  void quarantine(String asset, Instant time, String reason) throws IOException {
    Path target = Files.createDirectories(quarantine.resolve(asset));
    Files.writeString(target.resolve(time.getEpochSecond() + ".reason"), reason + "\n");
    if (Files.exists(file(asset, time))) {
      Files.move(
          file(asset, time),
          target.resolve(file(asset, time).getFileName()),
          StandardCopyOption.REPLACE_EXISTING);
    }
    times(asset).remove(time);
    refusals.add("The row of %s at %s is kept in %s: %s".formatted(asset, time, target, reason));
  }

  private Path file(String asset, Instant time) {
    return folder.resolve(asset).resolve(time.getEpochSecond() + ".json");
  }
}
