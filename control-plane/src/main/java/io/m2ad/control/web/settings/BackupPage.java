package io.m2ad.control.web.settings;

import io.m2ad.control.web.http.Roles;
import io.m2ad.control.workflow.backup.Backups;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** The console's page on which an admin makes a backup, and reads how to restore one. */
@Path("/admin/backup")
@Produces(MediaType.TEXT_HTML)
public class BackupPage {
  private final Backups backups;

  BackupPage(Backups backups) {
    this.backups = backups;
  }

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance backup(Backups.Status status, String size, String dataDir);
  }

  @GET
  @RolesAllowed(Roles.ADMIN_OF_ALL_SITES)
  @Operation(hidden = true)
  public String show() throws IOException {
    Backups.Status status = backups.status();
    String size = status.file() == null ? "" : sizeOf(status.file().bytes());
    return Templates.backup(status, size, backups.dataDir().toString()).render();
  }

  private static String sizeOf(long bytes) {
    return bytes < 10_000_000 ? (bytes + 999) / 1000 + " kB" : bytes / 1_000_000 + " MB";
  }
}
