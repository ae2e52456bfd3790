package io.m2ad.cli.backup;

import static org.assertj.core.api.Assertions.assertThat;

import io.m2ad.core.BackupFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code m2ad up} makes of the control plane's requests. */
class ConsoleBackupsTest {
  @TempDir Path folder;
  private BackupFolder backups;
  private String database = "first";

  @BeforeEach
  void name() {
    backups = new BackupFolder(folder.resolve("data"));
  }

  private ConsoleBackups start() throws IOException {
    return new ConsoleBackups(
        backups.dataDir(),
        target -> {
          Files.writeString(target.resolve("m2ad.db"), database);
          if (database.isEmpty()) {
            throw new IOException("the job does not answer");
          }
        });
  }

  private void ask(ConsoleBackups service, String content) throws Exception {
    database = content;
    backups.ask(Instant.EPOCH);
    service.attend();
    assertThat(backups.askedAt()).isEmpty();
    assertThat(Request.desk(backups.dataDir())).isEmptyDirectory();
  }

  @Test
  void onlyTheNewestIsKeptAndAFailureLeavesIt() throws Exception {
    try (ConsoleBackups service = start()) {
      ask(service, "first");
      ask(service, "second");
      assertThat(backups.lastMade()).map(BackupFolder.Note::words).contains("console");
      ask(service, "");
      assertThat(backups.failure())
          .map(BackupFolder.Note::words)
          .contains("the job does not answer");
    }

    assertThat(backups.path().toFile().list()).containsOnly("m2ad-backup.zip", "failed", "served");
    for (Path secret : List.of(backups.path(), backups.file())) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(secret)))
          .endsWith("------");
    }
    Restore.run(backups.file(), folder.resolve("restored"));
    assertThat(folder.resolve("restored/m2ad.db")).hasContent("second");
  }

  @Test
  void aBackupThatAStopCutShortHasFailed() throws IOException {
    try (ConsoleBackups unused = start()) {
      assertThat(backups.isServed()).isTrue();
      backups.ask(Instant.EPOCH);
    }
    assertThat(backups.isServed()).isFalse();
    Path partial = Files.writeString(Path.of(backups.file() + ".partial"), "half");

    start().close();

    assertThat(backups.askedAt()).isEmpty();
    assertThat(backups.failure().orElseThrow().words()).contains("was stopped");
    assertThat(partial).doesNotExist();
  }
}
