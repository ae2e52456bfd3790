package io.m2ad.control.web.agents;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.m2ad.control.agent.Subscribers;
import io.m2ad.control.platform.access.Tokens;
import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.platform.config.Addresses;
import io.m2ad.control.web.http.Bodies;
import io.m2ad.control.web.http.Name;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Paging;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.SomeSites;
import io.m2ad.core.access.Secrets;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** Issues, rotates and revokes the logins that take alerts and scores straight from the broker. */
@Path("/api/v1/subscribers")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.ADMIN_OF_ALL_SITES)
public class SubscriberResource {
  private final Subscribers subscribers;
  private final Addresses addresses;
  private final Visit visit;

  SubscriberResource(Subscribers subscribers, Addresses addresses, Visit visit) {
    this.subscribers = subscribers;
    this.addresses = addresses;
    this.visit = visit;
  }

  @Schema(name = "SubscriberRequest")
  record Request(
      @Schema(required = true) @NotNull @Name("subscriber") String name,
      @Schema(description = "Left out for all") @SomeSites
          @Nullable List<@Name("site") String> sites) {}

  @Schema(name = "SubscriberRotationRequest")
  record Rotation(
      @Schema(
              description = "How long the old login still works; 7d if not given",
              implementation = String.class,
              examples = "7d")
          @Nullable Duration overlap) {}

  @Schema(name = "IssuedSubscriber")
  record Issued(
      @JsonUnwrapped Subscribers.Subscriber subscriber,
      @Schema(description = "Shown only now") String password,
      @Schema(description = "The broker's address") String url) {}

  @GET
  @Operation(summary = "List the subscribers' broker logins, without their passwords")
  public Page<Subscribers.Subscriber> list(@BeanParam Paging paging) {
    return paging.of(subscribers::after, Subscribers.Subscriber::id);
  }

  @POST
  @Operation(summary = "Issue a broker login that reads alerts and scores, and publishes nothing")
  @APIResponse(
      responseCode = "201",
      description = "Issued",
      content = @Content(schema = @Schema(implementation = Issued.class)))
  public RestResponse<Issued> issue(@Valid Request body) {
    String password = Secrets.make();
    Subscribers.Subscriber subscriber =
        subscribers.add(body.name(), Bodies.sites(body.sites()), password);
    visit.note(subscriber.username() + " for " + String.join(", ", subscriber.topics()));
    return RestResponse.status(
        Response.Status.CREATED, new Issued(subscriber, password, addresses.broker()));
  }

  @POST
  @Path("{id}/rotation")
  @Operation(
      summary = "Issue a subscriber's next login; the old one ends by itself after the overlap")
  @APIResponse(
      responseCode = "201",
      description = "Issued",
      content = @Content(schema = @Schema(implementation = Issued.class)))
  public RestResponse<Issued> rotate(@PathParam("id") long id, @Valid Rotation body) {
    String password = Secrets.make();
    Subscribers.Subscriber next =
        subscribers.rotate(
            id, password, Objects.requireNonNullElse(body.overlap(), Tokens.USUAL_OVERLAP));
    visit.note(next.username() + " takes its place");
    return RestResponse.status(
        Response.Status.CREATED, new Issued(next, password, addresses.broker()));
  }

  @DELETE
  @Path("{id}")
  @Operation(summary = "Revoke a subscriber's login, which ends its connections and sessions")
  public void revoke(@PathParam("id") long id) {
    subscribers.revoke(id);
  }
}
