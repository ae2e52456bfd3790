package io.m2ad.edge.managed;

import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The folders, with all below them, in which the server's configuration may name files. */
final class ListedFolders {
  private final Path base;
  private final List<Path> folders;

  ListedFolders(Fields managed, Path base) {
    this.base = base;
    this.folders = managed.list("folders", folder -> base.resolve(folder).normalize());
  }

  /** Without a look at the disk, since a share that hangs must not hold up the start. */
  Optional<Path> holding(Path file) {
    return folders.stream().filter(file.normalize()::startsWith).findFirst();
  }

  /**
   * Throws unless the path lies in a listed folder, also after links are followed.
   *
   * @param path its last part may have {@code *} and {@code ?}
   * @param kept files and folders that no path may reach
   */
  Path check(String path, List<Path> kept) {
    if (List.of(path.strip().split("[/\\\\]", -1)).contains("..")) {
      throw new BadInputException("a path from the server must not have \"..\"");
    }
    Path named = base.resolve(path.strip().replaceFirst("[^/\\\\]*[*?][^/\\\\]*$", "")).normalize();
    if (holding(named).isEmpty()) {
      throw new BadInputException(
          named + " is not in a folder that the gateway's file lists under managed.folders");
    }
    try {
      for (Path each : withLinksIn(named)) {
        Path real = real(each);
        if (!isListed(real)) {
          throw new BadInputException(each + " leads out of the listed folders, by a link");
        }
        for (Path own : kept) {
          if (real.startsWith(real(own)) || real(own).startsWith(real)) {
            throw new BadInputException(each + " leads to the agent's own files, by a link");
          }
        }
      }
    } catch (IOException e) {
      throw BadInputException.ofFile(named, e);
    }
    return named;
  }

  private boolean isListed(Path real) throws IOException {
    for (Path folder : folders) {
      if (real.startsWith(real(folder))) {
        return true;
      }
    }
    return false;
  }

  private static List<Path> withLinksIn(Path named) throws IOException {
    if (!Files.isDirectory(named)) {
      return List.of(named);
    }
    try (Stream<Path> entries = Files.list(named)) {
      return Stream.concat(Stream.of(named), entries.filter(Files::isSymbolicLink)).toList();
    }
  }

  /** Of a path whose last parts may not be there yet. */
  private static Path real(Path path) throws IOException {
    Path parent = path.getParent();
    return parent == null || Files.exists(path, LinkOption.NOFOLLOW_LINKS)
        ? path.toRealPath()
        : real(parent).resolve(path.getFileName());
  }
}
