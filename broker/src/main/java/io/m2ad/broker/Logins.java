package io.m2ad.broker;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.BadInputException;
import io.m2ad.core.access.BrokerLogin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The logins in a file that another process replaces. While it cannot be read, the last good ones
 * stand.
 */
final class Logins {
  private static final Logger LOG = LoggerFactory.getLogger(Logins.class);

  private final Path file;
  private List<Object> stamp = List.of();
  private volatile @Nullable Map<String, BrokerLogin> byName;

  Logins(Path file) {
    this.file = file;
  }

  /**
   * Throws if the file could never be read, for no agent would then get in. It need not be there
   * yet, and its writer replaces one that is damaged.
   */
  void checkPath() throws IOException {
    Path folder = requireNonNull(file.toAbsolutePath().getParent());
    if (!Files.isDirectory(folder)) {
      throw unreadable("there is no folder " + folder);
    }
    if (Files.isDirectory(file)) {
      throw unreadable("it is a folder, not a file");
    }
    if (!Files.isExecutable(folder) || (Files.exists(file) && !Files.isReadable(file))) {
      throw unreadable("permission denied");
    }
  }

  private IOException unreadable(String cause) {
    return new IOException("the broker's logins cannot be read from %s: %s".formatted(file, cause));
  }

  /** A login ends at its time, also while the file's writer is down. */
  Optional<BrokerLogin> find(String username) {
    return Optional.ofNullable(byName)
        .map(logins -> logins.get(username))
        .filter(login -> !login.hasEnded(Instant.now()));
  }

  /** False before the file has been read, since nothing is known then. */
  boolean isRevoked(String username) {
    return byName != null && find(username).isEmpty();
  }

  /** Reads the file again if it has changed. */
  synchronized void refresh() {
    try {
      BasicFileAttributes now = Files.readAttributes(file, BasicFileAttributes.class);
      List<Object> current =
          List.of(now.lastModifiedTime(), now.size(), String.valueOf(now.fileKey()));
      if (!current.equals(stamp)) {
        stamp = current;
        byName =
            BrokerLogin.decode(Files.readAllBytes(file)).stream()
                .collect(
                    Collectors.toMap(
                        BrokerLogin::username, login -> login, (first, second) -> first));
      }
    } catch (NoSuchFileException e) {
      stamp = List.of();
    } catch (IOException | BadInputException e) {
      LOG.warn(
          "{} cannot be read, so the broker's logins stay as they were: {}", file, e.getMessage());
    }
  }
}
