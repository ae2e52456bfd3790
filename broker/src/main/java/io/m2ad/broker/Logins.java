package io.m2ad.broker;

import io.m2ad.core.BadInputException;
import io.m2ad.core.access.BrokerLogin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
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

  Optional<BrokerLogin> find(String username) {
    return Optional.ofNullable(byName).map(logins -> logins.get(username));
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
