package io.m2ad.control.notifications;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.control.Addresses;
import io.m2ad.control.access.Visit;
import io.m2ad.control.api.ApiException;
import io.m2ad.control.api.Bodies;
import io.m2ad.control.api.Ordering;
import io.m2ad.control.api.Page;
import io.m2ad.control.api.Paging;
import io.m2ad.control.api.Precondition;
import io.m2ad.control.api.Queries;
import io.m2ad.control.store.Database;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.AssetId;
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
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestResponse;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** Says where notifications go, and shows how they fared. */
@Path("/api/v1/receivers")
@Produces(MediaType.APPLICATION_JSON)
public class ReceiverResource {
  private final Database database;
  private final Sender sender;
  private final Addresses addresses;
  private final Visit visit;
  private final Clock clock;

  ReceiverResource(
      Database database, Sender sender, Addresses addresses, Visit visit, Clock clock) {
    this.database = database;
    this.sender = sender;
    this.addresses = addresses;
    this.visit = visit;
    this.clock = clock;
  }

  @Schema(name = "ReceiverRequest")
  record Request(
      @Schema(
              required = true,
              enumeration = {"webhook", "alertmanager", "email", "slack", "teams"})
          String type,
      @Schema(description = "For all but e-mail") String url,
      @Schema(description = "For e-mail") List<String> to,
      @Schema(description = "Signs a webhook; made if left out") String secret,
      @Schema(description = "Sent as that header, and never shown; empty removes it")
          String authorization,
      @Schema(description = "With none, it gets every alert") List<Route> routes) {}

  @Schema(name = "TestResult")
  record Tested(boolean delivered, @Nullable String error) {}

  @Schema(name = "Delivery")
  record DeliveryView(
      long id,
      @Schema(description = "As in the message") String messageId,
      String title,
      int alerts,
      @Schema(enumeration = {"waiting", "delivered", "failed"}) String state,
      int attempts,
      @Nullable String error,
      Instant createdAt,
      @Nullable Instant triedAt) {}

  private enum Fate {
    WAITING,
    DELIVERED,
    FAILED
  }

  @GET
  @Operation(summary = "List the receivers of notifications, each with how it fares")
  public Page<ReceiverView> list(@BeanParam Paging paging) {
    return paging.of(database.read(ReceiverView::all));
  }

  @GET
  @Path("{name}")
  @Operation(summary = "Read one receiver")
  public RestResponse<ReceiverView> read(@PathParam("name") String name) {
    return database.read(db -> answer(Response.Status.OK, db, name, null));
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
    return database.write(
        db -> {
          Optional<Receiver> before =
              new ReceiverTable(db).find(name).map(ReceiverTable.Stored::receiver);
          precondition.check(before.map(Precondition::revisionOf).orElse(null), fields);
          Receiver receiver = Receiver.from(Fields.of(given), before);
          sender
              .obstacle(receiver)
              .ifPresent(
                  reason -> {
                    throw ApiException.conflict("no-mail-server", "type", reason);
                  });
          new ReceiverTable(db).put(name, receiver);
          visit.note(receiver.toString());
          boolean made = !given.has("secret") && before.map(Receiver::secret).isEmpty();
          return answer(
              before.isPresent() ? Response.Status.OK : Response.Status.CREATED,
              db,
              name,
              made ? receiver.secret() : null);
        });
  }

  @DELETE
  @Path("{name}")
  @Operation(summary = "Remove a receiver, and what waits for it")
  public void remove(@PathParam("name") String name) {
    database.change(db -> new ReceiverTable(db).remove(find(db, name).key()));
  }

  @POST
  @Path("{name}/test")
  @Operation(summary = "Send a test message now, and say how that went")
  public Tested test(@PathParam("name") String name) {
    ReceiverTable.Stored stored = database.read(db -> find(db, name));
    Optional<Sender.Failure> failure =
        sender.send(stored.receiver(), Message.test(clock.instant()));
    database.change(
        db ->
            failure.ifPresentOrElse(
                why -> new ReceiverTable(db).failed(stored.key(), why.reason(), stored.retryAt()),
                () -> new ReceiverTable(db).succeeded(stored.key(), clock.instant())));
    return new Tested(failure.isEmpty(), failure.map(Sender.Failure::reason).orElse(null));
  }

  @POST
  @Path("{name}/retry")
  @Operation(summary = "Try at once what waits, and again what was given up")
  public RestResponse<ReceiverView> retry(@PathParam("name") String name) {
    database.change(
        db -> {
          long key = find(db, name).key();
          new DeliveryTable(db).revive(key, clock.instant());
          new ReceiverTable(db).retryNow(key);
        });
    return read(name);
  }

  @GET
  @Path("{name}/deliveries")
  @Operation(summary = "List a receiver's messages of the last 30 days")
  public Page<DeliveryView> deliveries(
      @PathParam("name") String name,
      @QueryParam("state") @Parameter(description = "waiting, delivered or failed")
          @Nullable String state,
      @BeanParam Ordering ordering,
      @BeanParam Paging paging) {
    String fate = Queries.choice("state", state, Fate.class).map(Fields::spelling).orElse(null);
    return database
        .read(
            db ->
                paging.of(
                    (after, most) ->
                        new DeliveryTable(db)
                            .list(
                                ordering
                                    .after(after, "id")
                                    .equal("receiver_id", find(db, name).key())
                                    .equal("state", fate),
                                most),
                    delivery -> ordering.key(delivery.id())))
        .map(
            delivery ->
                new DeliveryView(
                    delivery.id(),
                    delivery.message().id(),
                    new Wording(delivery.message(), addresses).title(),
                    delivery.message().firing() + delivery.message().resolved(),
                    delivery.state(),
                    delivery.attempts(),
                    delivery.error(),
                    delivery.createdAt(),
                    delivery.triedAt()));
  }

  private static RestResponse<ReceiverView> answer(
      Response.Status status, Handle db, String name, @Nullable String secret) {
    ReceiverView view = ReceiverView.of(db, find(db, name), secret);
    return Precondition.tagged(status, view, view.revision());
  }

  private static ReceiverTable.Stored find(Handle db, String name) {
    return new ReceiverTable(db)
        .find(name)
        .orElseThrow(
            () -> ApiException.notFound("there is no receiver " + BadInputException.quote(name)));
  }
}
