package io.m2ad.control.web.assets;

import io.m2ad.control.model.WatchReview;
import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Paging;
import io.m2ad.control.web.http.Queries;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.Text;
import io.m2ad.control.workflow.edits.WatchDecisions;
import io.m2ad.control.workflow.edits.WatchDecisions.Status;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Lets a person work through an asset's watch list. */
@Path(AssetPath.TEMPLATE + "/watch-list")
@Produces(MediaType.APPLICATION_JSON)
public class WatchListResource {
  private static final int LONGEST_NOTE = 1000;

  private final WatchDecisions decisions;
  private final Visit visit;

  WatchListResource(WatchDecisions decisions, Visit visit) {
    this.decisions = decisions;
    this.visit = visit;
  }

  @Schema(name = "WatchDecisionRequest")
  record Request(
      @Schema(
              implementation = String.class,
              enumeration = {"watching", "accepted"},
              required = true)
          @NotNull
          Status status,
      @Schema(maxLength = LONGEST_NOTE) @Text(longest = LONGEST_NOTE, mayBeBlank = true)
          @Nullable String note) {}

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(
      summary = "List the watch list's entries, also those that are accepted, with their decisions")
  public Page<WatchReview> list(@BeanParam AssetPath path, @BeanParam Paging paging) {
    return paging.of(decisions.of(path.id()));
  }

  @PUT
  @Path("{id}/decision")
  @RolesAllowed(Roles.OPERATOR)
  @Operation(
      summary =
          "Accept an entry of the watch list, or keep it under watch; the decision ends if the"
              + " sensor moves 50 % further")
  public WatchReview decide(
      @BeanParam AssetPath path, @PathParam("id") String id, @Valid Request body) {
    return decisions.decide(
        path.id(), id, body.status(), Queries.text(body.note()), visit.caller().name());
  }

  @DELETE
  @Path("{id}/decision")
  @RolesAllowed(Roles.OPERATOR)
  @Operation(summary = "Take a decision or an acceptance back")
  public WatchReview reopen(@BeanParam AssetPath path, @PathParam("id") String id) {
    return decisions.decide(path.id(), id, null, null, visit.caller().name());
  }
}
