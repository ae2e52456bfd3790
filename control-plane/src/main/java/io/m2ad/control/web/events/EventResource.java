package io.m2ad.control.web.events;

import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.web.http.Queries;
import io.m2ad.control.web.http.Roles;
import io.m2ad.core.BadInputException;
import io.smallrye.common.annotation.Blocking;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.sse.Sse;
import jakarta.ws.rs.sse.SseEventSink;
import java.time.Duration;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jspecify.annotations.Nullable;

/** The live stream. */
@Path("/api/v1/events")
public class EventResource {
  private final EventStreams streams;
  private final Visit visit;

  EventResource(EventStreams streams, Visit visit) {
    this.streams = streams;
    this.visit = visit;
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Blocking
  @Produces(MediaType.SERVER_SENT_EVENTS)
  @Operation(
      summary =
          "Follow what happens, as server-sent events: alert, comment, scored, asset, training,"
              + " action, report and agent")
  @APIResponse(
      responseCode = "200",
      description = "A stream that does not end",
      content = @Content(schema = @Schema(implementation = String.class)))
  public void follow(
      @QueryParam("site") @Parameter(description = "All your sites if not given")
          @Nullable String site,
      @QueryParam("after") @Parameter(description = "The id of the last event that you have")
          @Nullable String after,
      @HeaderParam("Last-Event-ID") @Parameter(description = "The same, as a browser sends it")
          @Nullable String lastEventId,
      @Context Sse sse,
      @Context SseEventSink sink) {
    String last = Queries.text(lastEventId == null ? after : lastEventId);
    if (last != null && !last.matches("\\d{1,18}")) {
      throw BadInputException.ofField(
          lastEventId == null ? "after" : "Last-Event-ID",
          BadInputException.quote(last) + " is not the id of an event");
    }
    if (streams.isFull(visit.caller())) {
      throw ApiException.tooMany(
          "too-many-streams",
          "the limit is %d open event streams, and %d for one login"
              .formatted(EventStreams.MOST, EventStreams.MOST_OF_A_CALLER),
          Duration.ofMinutes(1));
    }
    streams.open(
        visit.login(),
        visit.caller().within(Queries.text(site)),
        Optional.ofNullable(last).map(Long::valueOf),
        sse,
        sink);
  }
}
