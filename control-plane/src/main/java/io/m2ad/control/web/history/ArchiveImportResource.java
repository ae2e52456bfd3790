package io.m2ad.control.web.history;

import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Paging;
import io.m2ad.control.web.http.Queries;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.SitePath;
import io.m2ad.control.web.http.Upload;
import io.m2ad.control.workflow.archive.ArchiveUploads;
import io.m2ad.control.workflow.archive.ImportQueue;
import io.m2ad.control.workflow.archive.SiteArchiveImport;
import io.m2ad.core.BadInputException;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** Imports a site's archive, which may come in parts, and shows how that goes. */
@Path(SitePath.TEMPLATE + "/imports")
@Produces(MediaType.APPLICATION_JSON)
public class ArchiveImportResource {
  private static final String ARCHIVE =
      "application/zip,application/x-zip-compressed,application/octet-stream";
  private static final String MORE = "true if another part follows; each has up to 32 MiB";

  private final ArchiveUploads uploads;
  private final ImportQueue queue;
  private final Visit visit;

  ArchiveImportResource(ArchiveUploads uploads, ImportQueue queue, Visit visit) {
    this.uploads = uploads;
    this.queue = queue;
    this.visit = visit;
  }

  @POST
  @RolesAllowed(Roles.ADMIN)
  @Upload
  @Consumes(ARCHIVE)
  @Operation(summary = "Send an archive or its first part; the site is made if it is new")
  @APIResponse(
      responseCode = "202",
      description = "Taken",
      content = @Content(schema = @Schema(implementation = SiteArchiveImport.class)))
  public RestResponse<SiteArchiveImport> begin(
      @BeanParam SitePath path,
      @QueryParam("more") @Parameter(description = MORE) @Nullable String more,
      @QueryParam("keepTypes")
          @Parameter(
              description = "true to use this server's machine types where the archive's differ")
          @Nullable String keepTypes,
      byte @Nullable [] body) {
    return RestResponse.accepted(
        uploads.begin(
            path.name(),
            body == null ? new byte[0] : body,
            Queries.flag("more", more).orElse(false),
            Queries.flag("keepTypes", keepTypes).orElse(false),
            visit.caller()));
  }

  @POST
  @Path("{id}/parts")
  @RolesAllowed(Roles.ADMIN)
  @Upload
  @Consumes(ARCHIVE)
  @Operation(summary = "Send an archive's next part; the import starts after the last")
  @APIResponse(
      responseCode = "202",
      description = "Taken",
      content = @Content(schema = @Schema(implementation = SiteArchiveImport.class)))
  public RestResponse<SiteArchiveImport> append(
      @BeanParam SitePath path,
      @PathParam("id") long id,
      @QueryParam("offset")
          @Parameter(description = "How many bytes come before this part", required = true)
          @Nullable String offset,
      @QueryParam("more") @Parameter(description = MORE) @Nullable String more,
      byte @Nullable [] body) {
    if (offset == null || !offset.matches("\\d{1,15}")) {
      throw BadInputException.ofField(
          "offset", "give the number of bytes that come before this part");
    }
    return RestResponse.accepted(
        uploads.append(
            path.name(),
            id,
            Long.parseLong(offset),
            body == null ? new byte[0] : body,
            Queries.flag("more", more).orElse(false)));
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "List the site's last imports, newest first")
  public Page<SiteArchiveImport> list(@BeanParam SitePath path, @BeanParam Paging paging) {
    return paging.of(queue.ofSite(path.name()));
  }

  @GET
  @Path("{id}")
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "Read an import")
  public SiteArchiveImport read(@BeanParam SitePath path, @PathParam("id") long id) {
    return queue.get(path.name(), id);
  }

  @DELETE
  @Path("{id}")
  @RolesAllowed(Roles.ADMIN)
  @Operation(summary = "Cancel an import that has not finished; it is undone")
  public SiteArchiveImport cancel(@BeanParam SitePath path, @PathParam("id") long id) {
    return queue.cancel(path.name(), id);
  }
}
