package io.m2ad.control.web.alerts;

import io.m2ad.control.alert.AlertLists;
import io.m2ad.control.alert.AlertView;
import io.m2ad.control.alert.Alerts;
import io.m2ad.control.alert.Comments;
import io.m2ad.control.alert.FeedbackNotes;
import io.m2ad.control.alert.SimilarFaults;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.web.http.AlertQuery;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.Ordering;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Paging;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.Text;
import io.m2ad.control.workflow.edits.Verdicts;
import io.m2ad.lifecycle.journal.Feedback;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** Reads an asset's alerts, and takes what people say of them. */
@Path(AssetPath.TEMPLATE + "/alerts")
@Produces(MediaType.APPLICATION_JSON)
public class AlertResource {
  private static final int LONGEST_COMMENT = 4000;
  private static final int LONGEST_COMPONENT = 200;

  private final Assets assets;
  private final Alerts alerts;
  private final AlertLists alertLists;
  private final Comments comments;
  private final Verdicts verdicts;
  private final SimilarFaults similarFaults;
  private final Visit visit;

  AlertResource(
      Assets assets,
      Alerts alerts,
      AlertLists alertLists,
      Comments comments,
      Verdicts verdicts,
      SimilarFaults similarFaults,
      Visit visit) {
    this.assets = assets;
    this.alerts = alerts;
    this.alertLists = alertLists;
    this.comments = comments;
    this.verdicts = verdicts;
    this.similarFaults = similarFaults;
    this.visit = visit;
  }

  @Schema(name = "AlertFeedback")
  record Verdict(
      @Schema(
              implementation = String.class,
              enumeration = {"fault", "false-alarm", "new-normal"},
              required = true)
          @NotNull
          Feedback verdict,
      @Schema(description = "The part that was at fault", maxLength = LONGEST_COMPONENT)
          @Text(longest = LONGEST_COMPONENT, mayBeBlank = true, oneLine = true)
          @Nullable String component,
      @Schema(description = "What was wrong with it", maxLength = LONGEST_COMMENT)
          @Text(longest = LONGEST_COMMENT, mayBeBlank = true)
          @Nullable String cause,
      @Schema(description = "What was done", maxLength = LONGEST_COMMENT)
          @Text(longest = LONGEST_COMMENT, mayBeBlank = true)
          @Nullable String action) {}

  @Schema(name = "CommentRequest")
  record Remark(
      @Schema(required = true, maxLength = LONGEST_COMMENT)
          @NotNull
          @Text(longest = LONGEST_COMMENT)
          String text) {}

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "List the alerts, one per episode, by their start")
  public Page<AlertView> list(
      @BeanParam AssetPath path,
      @BeanParam AlertQuery filter,
      @BeanParam Ordering ordering,
      @BeanParam Paging paging) {
    Asset asset = assets.get(path.id());
    return paging
        .of(
            (after, most) ->
                alertLists.ofAsset(asset, filter.filter(), ordering.slice(after, most)),
            found -> ordering.key(found.position()))
        .map(AlertLists.Found::view)
        .map(similarFaults.adder());
  }

  @GET
  @Path("{id}")
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "Read one alert")
  public AlertView read(@BeanParam AssetPath path, @PathParam("id") String id) {
    return similarFaults.addTo(find(path, id).view());
  }

  @PUT
  @Path("{id}/acknowledgement")
  @RolesAllowed(Roles.OPERATOR)
  @Operation(summary = "Say that you are seeing to an alert; the first to say so stands")
  public AlertView acknowledge(@BeanParam AssetPath path, @PathParam("id") String id) {
    return similarFaults.addTo(alerts.acknowledge(path.id(), id, visit.caller().name()));
  }

  @DELETE
  @Path("{id}/acknowledgement")
  @RolesAllowed(Roles.OPERATOR)
  @Operation(summary = "Take an acknowledgement back")
  public AlertView unacknowledge(@BeanParam AssetPath path, @PathParam("id") String id) {
    return similarFaults.addTo(alerts.unacknowledge(path.id(), id));
  }

  @GET
  @Path("{id}/comments")
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "List an alert's comments, oldest first")
  public Page<Comments.Comment> comments(
      @BeanParam AssetPath path, @PathParam("id") String id, @BeanParam Paging paging) {
    AlertLists.Found alert = find(path, id);
    return paging.of((after, most) -> comments.after(alert, after, most), Comments.Comment::id);
  }

  @POST
  @Path("{id}/comments")
  @RolesAllowed(Roles.OPERATOR)
  @Operation(summary = "Comment on an alert")
  @APIResponse(
      responseCode = "201",
      description = "Added",
      content = @Content(schema = @Schema(implementation = Comments.Comment.class)))
  public RestResponse<Comments.Comment> comment(
      @BeanParam AssetPath path, @PathParam("id") String id, @Valid Remark body) {
    String text = body.text().strip();
    return RestResponse.status(
        Response.Status.CREATED, comments.add(path.id(), id, visit.caller().name(), text));
  }

  @PUT
  @Path("{id}/feedback")
  @RolesAllowed(Roles.OPERATOR)
  @Operation(
      summary =
          "Say whether an anomaly was a fault, a false alarm or a new normal, and what was found")
  public AlertView give(
      @BeanParam AssetPath path, @PathParam("id") String id, @Valid Verdict body) {
    return set(
        path, id, body.verdict(), new FeedbackNotes(body.component(), body.cause(), body.action()));
  }

  @DELETE
  @Path("{id}/feedback")
  @RolesAllowed(Roles.OPERATOR)
  @Operation(summary = "Take feedback back")
  public AlertView withdraw(@BeanParam AssetPath path, @PathParam("id") String id) {
    return set(path, id, null, FeedbackNotes.NONE);
  }

  private AlertView set(
      AssetPath path, String id, @Nullable Feedback feedback, FeedbackNotes notes) {
    verdicts.onAlert(path.id(), id, feedback, notes);
    return read(path, id);
  }

  private AlertLists.Found find(AssetPath path, String id) {
    return alertLists.get(assets.get(path.id()), id);
  }
}
