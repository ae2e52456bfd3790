package io.m2ad.control.web.settings;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.m2ad.control.platform.refusal.Revision;
import io.m2ad.control.web.http.Precondition;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.workflow.retention.Retention;
import io.m2ad.control.workflow.retention.Retentions;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Duration;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.hibernate.validator.constraints.time.DurationMin;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** Sets how long things are kept. */
@Path("/api/v1/retention")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.ADMIN_OF_ALL_SITES)
public class RetentionResource {
  private static final String TOO_SHORT = "${validatedValue} is under a day; give none to keep all";

  private final Retentions retentions;

  RetentionResource(Retentions retentions) {
    this.retentions = retentions;
  }

  @Schema(name = "RetentionRequest", description = "What is left out is kept for ever")
  record Request(
      @Schema(
              description = "Counted back from each asset's newest row",
              examples = "730d",
              implementation = String.class)
          @DurationMin(days = 1, message = TOO_SHORT)
          @Nullable Duration history,
      @Schema(description = "The same", implementation = String.class)
          @DurationMin(days = 1, message = TOO_SHORT)
          @Nullable Duration scores,
      @Schema(description = "Counted back from now", implementation = String.class)
          @DurationMin(days = 1, message = TOO_SHORT)
          @Nullable Duration audit,
      @Schema(description = "As it was read") @Nullable String revision) {}

  @Schema(name = "Retention")
  record View(@JsonUnwrapped Retention retention, String revision) {}

  @GET
  @Operation(summary = "Read how long rows, scores and the audit log are kept; null is for ever")
  public RestResponse<View> read() {
    Retention retention = retentions.get();
    String revision = Revision.of(retention);
    return Precondition.tagged(Response.Status.OK, new View(retention, revision), revision);
  }

  @PUT
  @Operation(
      summary =
          "Set how long rows, scores and the audit log are kept; what is older is deleted for good")
  public RestResponse<View> set(@BeanParam Precondition precondition, @Valid Request body) {
    retentions.set(
        new Retention(
            Objects.toString(body.history(), null),
            Objects.toString(body.scores(), null),
            Objects.toString(body.audit(), null)),
        precondition.withRevision(body.revision()));
    return read();
  }
}
