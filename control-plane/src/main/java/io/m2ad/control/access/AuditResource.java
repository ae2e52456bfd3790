package io.m2ad.control.access;

import io.m2ad.control.api.Ordering;
import io.m2ad.control.api.Page;
import io.m2ad.control.api.Paging;
import io.m2ad.control.store.Database;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** Reads the audit log. */
@Path("/api/v1/audit")
@Produces(MediaType.APPLICATION_JSON)
public class AuditResource {
  private final Database database;

  AuditResource(Database database) {
    this.database = database;
  }

  @GET
  @Operation(summary = "List who changed what, or tried to")
  public Page<AuditTable.Entry> list(
      @BeanParam Paging paging,
      @BeanParam Ordering ordering,
      @QueryParam("by") @Parameter(description = "A token's or a person's name")
          @Nullable String by,
      @QueryParam("path") @Parameter(description = "How the path starts") @Nullable String path) {
    return database.read(
        db ->
            paging.of(
                (after, most) ->
                    new AuditTable(db)
                        .list(
                            ordering
                                .after(after, "id")
                                .equal("caller", by)
                                .startsWith("path", path),
                            most),
                entry -> ordering.key(entry.id())));
  }
}
