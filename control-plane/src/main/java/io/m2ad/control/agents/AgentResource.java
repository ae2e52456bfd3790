package io.m2ad.control.agents;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.m2ad.control.api.ApiException;
import io.m2ad.control.api.Page;
import io.m2ad.control.api.Paging;
import io.m2ad.control.sites.SitePath;
import io.m2ad.control.store.Database;
import io.m2ad.core.BadInputException;
import io.m2ad.protocol.AgentReport;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jdbi.v3.core.Handle;

/** Shows a site's edge agents as they last reported. */
@Path(SitePath.TEMPLATE + "/agents")
@Produces(MediaType.APPLICATION_JSON)
public class AgentResource {
  private static final Duration CLOCK_TOLERANCE = Duration.ofMinutes(1);

  private final Database database;
  private final Clock clock;

  AgentResource(Database database, Clock clock) {
    this.database = database;
    this.clock = clock;
  }

  @Schema(name = "Agent")
  record View(
      @Schema(enumeration = {"ok", "degraded", "silent"}) String state,
      Instant lastContact,
      @Schema(description = "How far its clock was ahead then; 0 under a minute")
          long clockAheadSeconds,
      @JsonUnwrapped AgentReport report) {

    static View of(AgentTable.Agent agent) {
      Duration ahead = Duration.between(agent.heardAt(), agent.report().time());
      return new View(
          agent.silent() ? "silent" : agent.report().problems().isEmpty() ? "ok" : "degraded",
          agent.heardAt().truncatedTo(ChronoUnit.SECONDS),
          ahead.abs().compareTo(CLOCK_TOLERANCE) < 0 ? 0 : ahead.toSeconds(),
          agent.report());
    }
  }

  @GET
  @Operation(summary = "List the site's agents, each with its health, backlog and inputs")
  public Page<View> list(@BeanParam SitePath path, @BeanParam Paging paging) {
    Page<AgentTable.Agent> page =
        database.read(
            db ->
                paging.of(
                    (after, most) -> new AgentTable(db).after(path.in(db), after, most),
                    AgentTable.Agent::key));
    return new Page<>(page.items().stream().map(View::of).toList(), page.next());
  }

  @GET
  @Path("{source}")
  @Operation(summary = "Read one agent")
  public View read(@BeanParam SitePath path, @PathParam("source") String source) {
    return View.of(database.read(db -> agent(db, path, source)));
  }

  @DELETE
  @Path("{source}")
  @Operation(
      summary = "Forget an agent that is retired, which ends its alerts; a report brings it back")
  public void remove(@BeanParam SitePath path, @PathParam("source") String source) {
    database.change(db -> new AgentTable(db).remove(agent(db, path, source), clock.instant()));
  }

  private static AgentTable.Agent agent(Handle db, SitePath path, String source) {
    return new AgentTable(db)
        .find(path.in(db), source)
        .orElseThrow(
            () ->
                ApiException.notFound(
                    "no agent %s has reported for the site"
                        .formatted(BadInputException.quote(source))));
  }
}
