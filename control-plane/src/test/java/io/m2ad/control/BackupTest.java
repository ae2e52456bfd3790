package io.m2ad.control;

import static io.m2ad.control.Calls.API;
import static io.m2ad.control.Calls.assertProblem;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.nullValue;
import static org.hamcrest.Matchers.startsWith;

import io.m2ad.control.platform.config.Settings;
import io.m2ad.core.BackupFolder;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** The control plane's side of a backup from the console. */
@QuarkusTest
@QuarkusTestResource(Surroundings.class)
class BackupTest {
  @Inject Settings settings;

  private static String page(String path) {
    return new Calls(API.asset(), "", Surroundings.TOKEN)
        .get(path)
        .statusCode(200)
        .extract()
        .asString();
  }

  @Test
  void aClusterIsGivenItsSteps() {
    API.get("/backup").body("available", equalTo(false));
    assertProblem(API.post("/backup"), 409, "take a savepoint");
    assertProblem(API.get("/backup/file"), 404, "keeps no backup");
    assertThat(page("/admin/backup"))
        .contains("flink savepoint", "{\"source\": \"backup\"", "pg_restore")
        .doesNotContain("make-backup");
  }

  @Test
  void aBackupIsSeenUnderWayAndItsDownloadIsAudited() throws IOException {
    try (BackupServer server = new BackupServer(settings)) {
      assertThat(page("/admin/backup"))
          .contains("knows of no backup", "first admin token", "m2ad restore");
      API.post("/backup").statusCode(202);
      assertProblem(API.post("/backup"), 409, "under way");
      assertThat(page("/admin/backup")).contains("is under way").doesNotContain("download-backup");

      server.make();
      API.get("/backup").body("underWaySince", nullValue()).body("last.by", equalTo("console"));
      assertThat(page("/admin/backup")).contains("Download (1 kB)");
      assertThat(
              API.get("/backup/file")
                  .header(
                      "Content-Disposition", startsWith("attachment; filename=\"m2ad-backup-20"))
                  .extract()
                  .asString())
          .isEqualTo(BackupServer.CONTENT);

      API.send("DELETE", "/backup/file", "").statusCode(204);
      assertThat(server.folder.file()).doesNotExist();
      assertThat(page("/admin/audit"))
          .contains("Started a backup", "Downloaded a backup", "Removed a backup from the server");
    }
  }

  @Test
  void aFailureIsShownUntilTheCommandHasMadeABackup() throws IOException {
    try (BackupServer server = new BackupServer(settings)) {
      API.post("/backup").statusCode(202);
      server.folder.answer(Calls.hour(0), "the disk is full");
      API.get("/backup").body("failure.cause", equalTo("the disk is full"));
      assertThat(page("/admin/backup")).contains("The disk is full.");

      server.folder.noteMade(Calls.hour(1), BackupFolder.COMMAND);
      assertThat(page("/admin/backup"))
          .contains(Calls.hour(1).toString(), "with the command")
          .doesNotContain("backup-failed", "download-backup");
    }
  }
}
