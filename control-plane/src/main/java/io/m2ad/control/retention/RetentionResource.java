package io.m2ad.control.retention;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.m2ad.control.access.Visit;
import io.m2ad.control.api.Bodies;
import io.m2ad.control.api.Precondition;
import io.m2ad.control.store.Columns;
import io.m2ad.control.store.Database;
import io.m2ad.core.settings.Fields;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.jboss.resteasy.reactive.RestResponse;

/** Sets how long things are kept. */
@Path("/api/v1/retention")
@Produces(MediaType.APPLICATION_JSON)
public class RetentionResource {
  private final Database database;

  private final Visit visit;

  RetentionResource(Database database, Visit visit) {
    this.database = database;

    this.visit = visit;
  }

  @Schema(name = "Retention")
  record View(@JsonUnwrapped Retention retention, String revision) {}

  @GET
  @Operation(summary = "Read how long rows, scores and the audit log are kept; null is for ever")
  public RestResponse<View> read() {
    Retention retention = database.read(Retention::read);
    String revision = Precondition.revisionOf(retention);
    return Precondition.tagged(Response.Status.OK, new View(retention, revision), revision);
  }

  @PUT
  @Operation(summary = "Set that; what is older is deleted from now on, for good")
  @RequestBody(
      content =
          @Content(
              mediaType = MediaType.APPLICATION_JSON,
              schema = @Schema(implementation = Retention.class)))
  public RestResponse<View> set(@BeanParam Precondition precondition, byte[] body) {
    Fields fields = Bodies.fields(body);
    Retention retention = Retention.from(fields);
    database.change(
        db -> {
          precondition.check(Precondition.revisionOf(Retention.read(db)), fields);
          retention.write(db);
        });

    visit.note(Columns.toJson(retention));
    return read();
  }
}
