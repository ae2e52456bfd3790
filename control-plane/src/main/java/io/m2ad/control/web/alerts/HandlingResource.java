package io.m2ad.control.web.alerts;

import io.m2ad.control.alert.AlertView;
import io.m2ad.control.alert.Assignments;
import io.m2ad.control.alert.Snoozes;
import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.Text;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Assigns and snoozes an alert. */
@Path(AssetPath.TEMPLATE + "/alerts")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.OPERATOR)
public class HandlingResource {
  private static final int LONGEST_NAME = 100;

  private final Assignments assignments;
  private final Snoozes snoozes;
  private final Visit visit;

  HandlingResource(Assignments assignments, Snoozes snoozes, Visit visit) {
    this.assignments = assignments;
    this.snoozes = snoozes;
    this.visit = visit;
  }

  @Schema(name = "AssignmentRequest")
  record Assignment(
      @Schema(description = "A person or a team", required = true, maxLength = LONGEST_NAME)
          @NotNull
          @Text(longest = LONGEST_NAME, oneLine = true)
          String to) {}

  @Schema(name = "SnoozeRequest", description = "At least one; the first to come ends the snooze")
  record Snooze(
      @Schema(description = "Within a year") @Nullable Instant until,
      @Schema(
              description =
                  "Whether it ends when the alert's score over its threshold has grown by half")
          boolean untilWorse) {}

  @PUT
  @Path("{id}/assignment")
  @Operation(summary = "Give an alert to a person or a team")
  public AlertView assign(
      @BeanParam AssetPath path, @PathParam("id") String id, @Valid Assignment body) {
    return assignments.assign(path.id(), id, body.to().strip(), visit.caller().name());
  }

  @DELETE
  @Path("{id}/assignment")
  @Operation(summary = "Take an assignment back")
  public AlertView unassign(@BeanParam AssetPath path, @PathParam("id") String id) {
    return assignments.assign(path.id(), id, null, visit.caller().name());
  }

  @PUT
  @Path("{id}/snooze")
  @Operation(summary = "Put an alert off until a date, or until it worsens")
  public AlertView snooze(@BeanParam AssetPath path, @PathParam("id") String id, Snooze body) {
    return snoozes.snooze(path.id(), id, body.until(), body.untilWorse(), visit.caller().name());
  }

  @DELETE
  @Path("{id}/snooze")
  @Operation(summary = "End a snooze now")
  public AlertView wake(@BeanParam AssetPath path, @PathParam("id") String id) {
    return snoozes.end(path.id(), id);
  }
}
