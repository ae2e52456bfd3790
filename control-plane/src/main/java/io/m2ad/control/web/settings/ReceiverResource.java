package io.m2ad.control.web.settings;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.control.web.http.Bodies;
import io.m2ad.control.web.http.Ordering;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Paging;
import io.m2ad.control.web.http.Precondition;
import io.m2ad.control.web.http.Queries;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.workflow.notifications.DeliveryView;
import io.m2ad.control.workflow.notifications.Notifications;
import io.m2ad.control.workflow.notifications.ReceiverView;
import io.m2ad.control.workflow.notifications.Route;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.AssetId;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** Says where notifications go, and shows how they fared. */
@Path("/api/v1/receivers")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.ADMIN_OF_ALL_SITES)
public class ReceiverResource {
  private final Notifications notifications;

  ReceiverResource(Notifications notifications) {
    this.notifications = notifications;
  }

  @Schema(name = "ReceiverRequest")
  record Request(
      @Schema(
              required = true,
              enumeration = {"webhook", "alertmanager", "email", "slack", "teams"})
          String type,
      @Schema(description = "For all but e-mail") @Nullable String url,
      @Schema(description = "For e-mail") List<String> to,
      @Schema(description = "Signs a webhook; made if left out") @Nullable String secret,
      @Schema(description = "Sent as that header, and never shown; empty removes it")
          @Nullable String authorization,
      @Schema(description = "With none, it gets every alert") List<Route> routes,
      @Schema(
              description =
                  "Of alerts, assignments, proposals and reports. With none it gets the first"
                      + " three, unless it has an assignee or escalateAfter")
          List<String> topics,
      @Schema(description = "It is told of the alerts that are assigned to this name")
          @Nullable String assignee,
      @Schema(
              description =
                  "It is told once of each alert that nobody has acknowledged for this long",
              examples = "30m")
          @Nullable String escalateAfter) {}

  private enum Fate {
    WAITING,
    DELIVERED,
    ACCEPTED,
    FAILED
  }

  @GET
  @Operation(summary = "List the receivers of notifications, each with the state of its deliveries")
  public Page<ReceiverView> list(@BeanParam Paging paging) {
    return paging.of(notifications.all());
  }

  @GET
  @Path("{name}")
  @Operation(summary = "Read one receiver")
  public RestResponse<ReceiverView> read(@PathParam("name") String name) {
    return answer(Response.Status.OK, notifications.get(name));
  }

  @PUT
  @Path("{name}")
  @Operation(summary = "Define a receiver, with the routes that choose its alerts")
  @RequestBody(
      content =
          @Content(
              mediaType = MediaType.APPLICATION_JSON,
              schema = @Schema(implementation = Request.class)))
  @APIResponse(
      responseCode = "200",
      description = "Redefined",
      content = @Content(schema = @Schema(implementation = ReceiverView.class)))
  @APIResponse(
      responseCode = "201",
      description = "Made",
      content = @Content(schema = @Schema(implementation = ReceiverView.class)))
  public RestResponse<ReceiverView> define(
      @PathParam("name") String name, @BeanParam Precondition precondition, byte[] body) {
    AssetId.fault("receiver", name)
        .ifPresent(
            fault -> {
              throw BadInputException.ofField("name", fault);
            });
    Fields fields = Bodies.fields(body);
    ObjectNode given = fields.without(ReceiverView.READ_ONLY).toJson();
    given.removeNulls();
    Notifications.Defined defined = notifications.define(name, given, precondition.with(fields));
    return answer(defined.made() ? Response.Status.CREATED : Response.Status.OK, defined.view());
  }

  @DELETE
  @Path("{name}")
  @Operation(summary = "Remove a receiver, and what waits for it")
  public void remove(@PathParam("name") String name) {
    notifications.remove(name);
  }

  @POST
  @Path("{name}/test")
  @Operation(summary = "Send a test message now, and say how that went")
  public Notifications.Tested test(@PathParam("name") String name) {
    return notifications.test(name);
  }

  @POST
  @Path("{name}/retry")
  @Operation(
      summary =
          "Try the waiting and the failed deliveries again now, and enable the receiver if it is"
              + " disabled")
  public RestResponse<ReceiverView> retry(@PathParam("name") String name) {
    return answer(Response.Status.OK, notifications.retry(name));
  }

  @GET
  @Path("{name}/deliveries")
  @Operation(summary = "List a receiver's messages of the last 30 days")
  public Page<DeliveryView> deliveries(
      @PathParam("name") String name,
      @QueryParam("state") @Parameter(description = "waiting, delivered, accepted or failed")
          @Nullable String state,
      @BeanParam Ordering ordering,
      @BeanParam Paging paging) {
    String fate = Queries.choice("state", state, Fate.class).map(Fields::spelling).orElse(null);
    return paging.of(
        (after, most) -> notifications.deliveriesTo(name, fate, ordering.slice(after, most)),
        delivery -> ordering.key(delivery.id()));
  }

  private static RestResponse<ReceiverView> answer(Response.Status status, ReceiverView view) {
    return Precondition.tagged(status, view, view.revision());
  }
}
