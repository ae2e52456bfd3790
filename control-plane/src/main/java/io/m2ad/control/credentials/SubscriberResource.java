package io.m2ad.control.credentials;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.m2ad.control.Addresses;
import io.m2ad.control.access.Visit;
import io.m2ad.control.api.ApiException;
import io.m2ad.control.api.Bodies;
import io.m2ad.control.api.Page;
import io.m2ad.control.api.Paging;
import io.m2ad.control.store.Database;
import io.m2ad.core.access.Secrets;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.AssetId;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestResponse;

/** Issues and revokes the logins that take alerts and scores straight from the broker. */
@Path("/api/v1/subscribers")
@Produces(MediaType.APPLICATION_JSON)
public class SubscriberResource {
  private final Database database;
  private final BrokerLogins logins;
  private final Addresses addresses;
  private final Visit visit;
  private final Clock clock;

  SubscriberResource(
      Database database, BrokerLogins logins, Addresses addresses, Visit visit, Clock clock) {
    this.database = database;
    this.logins = logins;
    this.addresses = addresses;
    this.visit = visit;
    this.clock = clock;
  }

  @Schema(name = "SubscriberRequest")
  record Request(
      @Schema(required = true) String name,
      @Schema(description = "Left out for all") List<String> sites) {}

  @Schema(name = "IssuedSubscriber")
  record Issued(
      @JsonUnwrapped BrokerLoginTable.Subscriber subscriber,
      @Schema(description = "Shown only now") String password,
      @Schema(description = "The broker's address") String url) {}

  @GET
  @Operation(summary = "List the subscribers' broker logins, without their passwords")
  public Page<BrokerLoginTable.Subscriber> list(@BeanParam Paging paging) {
    return database.read(
        db ->
            paging.of(new BrokerLoginTable(db)::subscribersAfter, BrokerLoginTable.Subscriber::id));
  }

  @POST
  @Operation(summary = "Issue a broker login that reads alerts and scores, and publishes nothing")
  @RequestBody(
      content =
          @Content(
              mediaType = MediaType.APPLICATION_JSON,
              schema = @Schema(implementation = Request.class)))
  @APIResponse(
      responseCode = "201",
      description = "Issued",
      content = @Content(schema = @Schema(implementation = Issued.class)))
  public RestResponse<Issued> issue(byte[] body) {
    Fields fields = Bodies.fields(body).only("name", "sites");
    String name = fields.required("name", given -> AssetId.checked("subscriber", given));
    List<String> sites = Bodies.sites(fields);
    String password = Secrets.make();
    BrokerLoginTable.Subscriber subscriber =
        logins.change(
            db -> new BrokerLoginTable(db).addSubscriber(name, sites, password, clock.instant()));
    visit.note(subscriber.username() + " for " + String.join(", ", subscriber.topics()));
    return RestResponse.status(
        Response.Status.CREATED, new Issued(subscriber, password, addresses.broker()));
  }

  @DELETE
  @Path("{id}")
  @Operation(summary = "Revoke a subscriber's login, which ends its connections and sessions")
  public void revoke(@PathParam("id") long id) {
    if (!logins.change(db -> new BrokerLoginTable(db).removeSubscriber(id))) {
      throw ApiException.notFound("there is no subscriber " + id);
    }
  }
}
