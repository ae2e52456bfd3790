package io.m2ad.edge.input.csv;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.BadInputException;
import io.m2ad.edge.input.Input;
import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Follows an input's files. One that is renamed or copied away is read to its end before its
 * successor.
 */
final class CsvInput implements Input {
  private static final long LIST_EVERY_MILLIS = 1000;

  private final CsvSettings settings;
  private final Predicate<String> wanted;
  private final Columns columns;

  /** In the order in which they are read. */
  private final List<FollowedFile> files = new ArrayList<>();

  private Map<Path, Stamp> stamps = Map.of();
  private long listAt = Long.MIN_VALUE;
  private @Nullable FollowedFile latest;
  private @Nullable String trouble;

  CsvInput(CsvSettings settings, Map<String, byte[]> positions) {
    this.settings = settings;
    this.wanted = settings.isOneFile() ? settings.pattern()::equals : settings.fileNames();
    this.columns = new Columns(settings);
    new TreeMap<>(positions)
        .forEach(
            (name, position) ->
                files.add(
                    FollowedFile.restore(
                        settings.folder().resolve(name), settings.options(), position)));
    files.sort(Comparator.comparing(file -> isWanted(file.path())));
  }

  @Override
  public boolean poll(Listener listener, long steadyMillis) {
    try {
      if (settings.isOneFile() || steadyMillis >= listAt) {
        listAt = steadyMillis + LIST_EVERY_MILLIS;
        stamps = look(listener, steadyMillis);
        trouble =
            files.stream().noneMatch(file -> isWanted(file.path()))
                ? settings.folder() + File.separator + settings.pattern() + ": no such file"
                : null;
      }
      for (FollowedFile file : files) {
        Stamp stamp = stamps.get(file.path());
        // Between two looks, a file may be another by now.
        if (stamp != null && (!file.hasMore() || file.isInPlace(Stamp.of(file.path())))) {

          if (file.read(stamp, columns.of(file.path(), listener), listener, steadyMillis)) {
            return true;
          }
        }
      }
    } catch (IOException e) {
      trouble =
          BadInputException.ofFile(
                  e instanceof FileSystemException failure && failure.getFile() != null
                      ? Path.of(failure.getFile())
                      : settings.folder(),
                  e)
              .getMessage();
    }
    return false;
  }

  /** Finds out where each file is now, and which are new. */
  private Map<Path, Stamp> look(Listener listener, long now) throws IOException {
    Map<Path, Stamp> found = settings.isOneFile() ? new TreeMap<>() : list();
    if (settings.isOneFile()) {
      for (Path path :
          Stream.concat(
                  files.stream().map(FollowedFile::path),
                  Stream.of(settings.folder().resolve(settings.pattern())))
              .toList()) {
        Optional.ofNullable(Stamp.of(path)).ifPresent(stamp -> found.put(path, stamp));
      }
    }
    FollowedFile predecessor = files.isEmpty() ? latest : files.get(files.size() - 1);
    latest = predecessor;
    List<FollowedFile> astray = new ArrayList<>();
    Set<Path> taken = new HashSet<>();
    for (FollowedFile file : files) {
      if (file.isInPlace(found.get(file.path()))) {
        taken.add(file.path());
      } else {
        astray.add(file);
      }
    }
    if (!astray.isEmpty()) {
      found.putAll(list());
    }
    for (FollowedFile file : astray) {
      Optional<Path> moved = whereIs(file, found, taken);
      if (moved.isPresent()) {
        file.moveTo(moved.get());
        taken.add(moved.get());
      } else if (found.containsKey(file.path())
          || !settings.isOneFile()
          || !isWanted(file.path())) {
        files.remove(file);
        if (found.containsKey(file.path()) && isWanted(file.path())) {
          listener.fault(file.path() + " was replaced or cut short, and is read from its start");
        }
      }
    }
    files.removeIf(file -> !isWanted(file.path()) && file.isAtRest(now));
    found.keySet().stream()
        .filter(path -> isWanted(path) && !taken.contains(path))
        .sorted(Comparator.comparingLong(path -> requireNonNull(found.get(path)).modified()))
        .forEach(path -> files.add(new FollowedFile(path, settings.options(), predecessor)));
    return found;
  }

  private Optional<Path> whereIs(FollowedFile file, Map<Path, Stamp> found, Set<Path> taken)
      throws IOException {
    List<Path> free =
        found.keySet().stream()
            .filter(path -> !taken.contains(path) && Files.isReadable(path))
            .toList();
    for (Path path : free) {
      if (file.isMovedTo(path, requireNonNull(found.get(path)))) {
        return Optional.of(path);
      }
    }
    // Saved anew with more lines, or copied away before it was emptied.
    String stem = String.valueOf(file.path().getFileName()).replaceFirst("\\.[^.]*$", "");
    for (Path path :
        free.stream().sorted(Comparator.comparing(path -> !path.equals(file.path()))).toList()) {
      if (file.isTelling()
          && String.valueOf(path.getFileName()).startsWith(stem)
          && file.isCopiedTo(path)) {
        return Optional.of(path);
      }
    }
    return Optional.empty();
  }

  private Map<Path, Stamp> list() throws IOException {
    Map<Path, Stamp> found = new TreeMap<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(settings.folder())) {
      for (Path path : entries) {
        Optional.ofNullable(Stamp.of(path)).ifPresent(stamp -> found.put(path, stamp));
      }
    }
    return found;
  }

  private boolean isWanted(Path path) {
    return wanted.test(String.valueOf(path.getFileName()));
  }

  @Override
  public @Nullable String trouble() {
    if (trouble != null || (settings.isOneFile() && stamps.isEmpty())) {
      return trouble != null
          ? trouble
          : settings.folder().resolve(settings.pattern()) + ": no such file";
    }
    return files.stream()
        .map(FollowedFile::trouble)
        .filter(Objects::nonNull)
        .findFirst()
        .orElseGet(columns::absent);
  }

  @Override
  public Map<String, byte[]> positions() {
    return files.stream()
        .collect(
            Collectors.toMap(
                file -> String.valueOf(file.path().getFileName()),
                FollowedFile::position,
                (first, second) -> second));
  }

  @Override
  public void close() {}
}
