package io.m2ad.control.web.settings;

import io.m2ad.control.platform.access.Audit;
import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.workflow.backup.Backups;
import io.vertx.ext.web.RoutingContext;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestResponse;

/** Makes a backup of a system that runs under {@code m2ad up}, and hands it out. */
@Path("/api/v1/backup")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.ADMIN_OF_ALL_SITES)
public class BackupResource {
  private static final String ZIP = "application/zip";

  private final Backups backups;
  private final Audit audit;
  private final Visit visit;
  private final RoutingContext request;

  BackupResource(Backups backups, Audit audit, Visit visit, RoutingContext request) {
    this.backups = backups;
    this.audit = audit;
    this.visit = visit;
    this.request = request;
  }

  @GET
  @Operation(
      summary = "Read when the last backup was made, and whether one is under way or has failed")
  public Backups.Status read() throws IOException {
    return backups.status();
  }

  @POST
  @Operation(summary = "Start a backup, which replaces the one that the server keeps")
  @APIResponse(
      responseCode = "202",
      description = "Under way",
      content = @Content(schema = @Schema(implementation = Backups.Status.class)))
  public RestResponse<Backups.Status> start() throws IOException {
    return RestResponse.status(Response.Status.ACCEPTED, backups.start());
  }

  @GET
  @Path("file")
  @Produces(ZIP)
  @Operation(summary = "Download that backup; it holds secrets, so the audit log records this")
  @APIResponse(
      responseCode = "200",
      description = "The file for m2ad restore",
      content = @Content(schema = @Schema(type = SchemaType.STRING, format = "binary")))
  public Response download() throws IOException {
    Instant taken = backups.file().takenAt();
    visit.note("the backup of " + taken);
    audit.record(visit.caller(), request, Response.Status.OK.getStatusCode());
    StreamingOutput body =
        out -> {
          try (FileChannel file = backups.open()) {
            Channels.newInputStream(file).transferTo(out);
          }
        };
    return Response.ok(body, ZIP)
        .header(
            "Content-Disposition",
            "attachment; filename=\"m2ad-backup-%s.zip\""
                .formatted(taken.toString().replace(":", "")))
        .header("Cache-Control", "no-store")
        .build();
  }

  @DELETE
  @Path("file")
  @Operation(summary = "Remove that backup from the server")
  public void remove() throws IOException {
    backups.removeFile();
  }
}
