package io.m2ad.control.agents;

import io.m2ad.control.Addresses;
import io.m2ad.control.access.Visit;
import io.m2ad.control.api.ApiException;
import io.m2ad.control.api.Bodies;
import io.m2ad.control.api.Page;
import io.m2ad.control.api.Paging;
import io.m2ad.control.credentials.BrokerLoginTable;
import io.m2ad.control.credentials.BrokerLogins;
import io.m2ad.control.sites.SitePath;
import io.m2ad.control.store.Database;
import io.m2ad.core.BadInputException;
import io.m2ad.core.access.BrokerLogin;
import io.m2ad.core.access.Secrets;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Channel;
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
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestResponse;
import org.jdbi.v3.core.Handle;

/** Enrols a site's edge agents, and shows them as they last reported. */
@Path(SitePath.TEMPLATE + "/agents")
@Produces(MediaType.APPLICATION_JSON)
public class AgentResource {
  private final Database database;
  private final BrokerLogins logins;
  private final Addresses addresses;
  private final Visit visit;
  private final Clock clock;

  AgentResource(
      Database database, BrokerLogins logins, Addresses addresses, Visit visit, Clock clock) {
    this.database = database;
    this.logins = logins;
    this.addresses = addresses;
    this.visit = visit;
    this.clock = clock;
  }

  @Schema(name = "EnrolmentRequest")
  record Request(
      @Schema(required = true, description = "The agent's name") String source,
      @Schema(
              description =
                  "Without inputs, the agent follows the file ASSET.csv; its own name if not given")
          String asset,
      String interval,
      @Schema(description = "Copied into the configuration") List<Map<String, Object>> inputs,
      @Schema(description = "Whether a login that it has is replaced") boolean replace) {}

  @Schema(name = "Enrolment", description = "Shown only now")
  record Enrolment(
      String site,
      String source,
      @Schema(description = "The broker's address") String url,
      String username,
      String password,
      @Schema(description = "The agent's YAML file") String configuration) {}

  @GET
  @Operation(summary = "List the site's agents, each with its health, backlog and inputs")
  public Page<AgentView> list(@BeanParam SitePath path, @BeanParam Paging paging) {
    return database.read(db -> AgentView.page(db, List.of(path.in(db)), paging));
  }

  @POST
  @Operation(
      summary =
          "Enrol an agent: give it a broker login for this site alone, in a ready configuration")
  @RequestBody(
      content =
          @Content(
              mediaType = MediaType.APPLICATION_JSON,
              schema = @Schema(implementation = Request.class)))
  @APIResponse(
      responseCode = "201",
      description = "Enrolled",
      content = @Content(schema = @Schema(implementation = Enrolment.class)))
  public RestResponse<Enrolment> enrol(@BeanParam SitePath path, byte[] body) {
    Fields fields = Bodies.fields(body).only("source", "asset", "interval", "inputs", "replace");
    String site = path.name();
    String source = fields.required("source", name -> AssetId.checked("source", name));
    if (Stream.of(Channel.values()).anyMatch(channel -> channel.level().equals(source))) {
      // Its reports would match the filters of that topic's readers.
      throw fields.error(
          "source", BadInputException.quote(source) + " is the name of a topic; choose another");
    }
    boolean replace = fields.flag("replace").orElse(false);
    String password = Secrets.make();
    String file = AgentFile.of(site, source, password, fields, addresses);
    String username =
        logins.change(
            db -> {
              AgentTable agents = new AgentTable(db);
              if (!replace
                  && agents.find(site, source).filter(AgentTable.Agent::enrolled).isPresent()) {
                throw ApiException.conflict(
                    "enrolled",
                    "source",
                    "%s is enrolled already; give \"replace\": true to end its login and make a new one"
                        .formatted(source));
              }
              agents.enrol(site, source, BrokerLogin.hash(password), clock.instant());
              return BrokerLoginTable.agentName(site, source);
            });
    visit.note(username);
    return RestResponse.status(
        Response.Status.CREATED,
        new Enrolment(site, source, addresses.broker(), username, password, file));
  }

  @GET
  @Path("{source}")
  @Operation(summary = "Read one agent")
  public AgentView read(@BeanParam SitePath path, @PathParam("source") String source) {
    return AgentView.of(database.read(db -> agent(db, path, source)));
  }

  @DELETE
  @Path("{source}")
  @Operation(summary = "Retire an agent, which revokes its login and ends its alerts")
  public void remove(@BeanParam SitePath path, @PathParam("source") String source) {
    logins.change(db -> new AgentTable(db).remove(agent(db, path, source), clock.instant()));
  }

  private static AgentTable.Agent agent(Handle db, SitePath path, String source) {
    return new AgentTable(db)
        .find(path.in(db), source)
        .orElseThrow(
            () ->
                ApiException.notFound("the site has no agent " + BadInputException.quote(source)));
  }
}
