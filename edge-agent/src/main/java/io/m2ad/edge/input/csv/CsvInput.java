package io.m2ad.edge.input.csv;

import io.m2ad.core.BadInputException;
import io.m2ad.edge.input.Input;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Follows an input's files. One that is renamed or copied away is read to its end before its
 * successor.
 */
final class CsvInput implements Input {
  private static final long LIST_EVERY_MILLIS = 1000;

  private final CsvSettings settings;
  private final Folder folder;
  private final Columns columns;
  private long listAt = Long.MIN_VALUE;
  private @Nullable FollowedFile latest;
  private @Nullable String trouble;

  CsvInput(CsvSettings settings, Map<String, byte[]> positions) {
    this.settings = settings;
    this.folder = new Folder(settings, positions);
    this.columns = new Columns(settings);
    this.latest = folder.files.isEmpty() ? null : folder.files.get(folder.files.size() - 1);
  }

  @Override
  public boolean poll(Listener listener, long steadyMillis) {
    try {
      if (settings.isOneFile() || steadyMillis >= listAt) {
        listAt = steadyMillis + LIST_EVERY_MILLIS;
        folder.look(listener, steadyMillis);
        trouble =
            folder.hasWantedFile()
                ? null
                : settings.folder() + File.separator + settings.pattern() + ": no such file";
      }
      for (FollowedFile file : folder.files) {
        Stamp stamp = folder.stampOf(file);
        // Between two looks, a file may have become another.
        if (stamp != null && (!file.hasMore() || file.isInPlace(Stamp.of(file.path())))) {
          Optional.ofNullable(latest).ifPresent(file::follow);
          boolean more =
              file.read(
                  stamp,
                  columns.of(file.path(), listener),
                  folder.before(file),
                  listener,
                  steadyMillis);
          latest = file.isTelling() ? file : latest;
          if (more) {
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

  @Override
  public boolean isSettling() {
    return folder.files.stream().anyMatch(FollowedFile::isAwaited);
  }

  @Override
  public @Nullable String trouble() {
    return trouble != null
        ? trouble
        : folder.files.stream()
            .map(FollowedFile::trouble)
            .filter(Objects::nonNull)
            .findFirst()
            .orElseGet(columns::absent);
  }

  @Override
  public Map<String, byte[]> positions() {
    return folder.positions();
  }

  @Override
  public void close() {}
}
