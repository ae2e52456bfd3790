package io.m2ad.control.web.agents;

import io.m2ad.control.agent.AgentFile;
import io.m2ad.control.agent.AgentLogins;
import io.m2ad.control.agent.AgentView;
import io.m2ad.control.agent.Agents;
import io.m2ad.control.agent.Enrolments;
import io.m2ad.control.asset.Sites;
import io.m2ad.control.platform.access.Tokens;
import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.platform.config.Addresses;
import io.m2ad.control.web.http.Name;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Paging;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.SitePath;
import io.m2ad.core.BadInputException;
import io.m2ad.core.access.Secrets;
import io.m2ad.core.series.Interval;
import io.m2ad.protocol.Channel;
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
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** Enrols a site's edge agents, and shows them as they last reported. */
@Path(SitePath.TEMPLATE + "/agents")
@Produces(MediaType.APPLICATION_JSON)
public class AgentResource {
  private final Sites sites;
  private final Agents agents;
  private final AgentLogins logins;
  private final Enrolments enrolments;
  private final Addresses addresses;
  private final Visit visit;

  AgentResource(
      Sites sites,
      Agents agents,
      AgentLogins logins,
      Enrolments enrolments,
      Addresses addresses,
      Visit visit) {
    this.logins = logins;
    this.enrolments = enrolments;
    this.sites = sites;
    this.agents = agents;
    this.addresses = addresses;
    this.visit = visit;
  }

  @Schema(name = "EnrolmentRequest")
  record Request(
      @Schema(required = true, description = "The agent's name") @NotNull @Name("source")
          String source,
      @Schema(
              description =
                  "Without inputs, the agent follows the file ASSET.csv; its own name if not given")
          @Name("asset")
          @Nullable String asset,
      @Schema(implementation = String.class) @Nullable Interval interval,
      @Schema(description = "Copied into the configuration")
          @Nullable List<Map<String, Object>> inputs,
      @Schema(description = "Whether a login that it has is replaced") boolean replace,
      @Schema(description = "Whether its file lets the server configure it") boolean managed,
      @Schema(description = "Those that the server's configuration may then name")
          @Nullable List<String> hosts,
      @Schema(description = "The same for its files") @Nullable List<String> folders,
      @Schema(
              description =
                  "Whether a name that exists and mistakes in the inputs are refused. Assets then"
                      + " keep the intervals that they have, and a managed agent's file lists its"
                      + " passwords and drivers")
          boolean check) {}

  @Schema(name = "AgentRotationRequest")
  record Rotation(
      @Schema(
              description = "How long the old login still works; 7d if not given",
              implementation = String.class,
              examples = "7d")
          @Nullable Duration overlap,
      @Schema(
              description =
                  "Whether you get the password, though the agent could take it by itself")
          boolean byHand) {}

  @Schema(name = "Enrolment", description = "Shown only now")
  record Enrolment(
      String site,
      String source,
      @Schema(description = "The broker's address") String url,
      String username,
      String password,
      @Schema(description = "The agent's YAML file") String configuration) {}

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "List the site's agents, each with its health, backlog and inputs")
  public Page<AgentView> list(@BeanParam SitePath path, @BeanParam Paging paging) {
    List<String> site = List.of(sites.get(path.name()).name());
    return paging
        .of((after, most) -> agents.after(site, after, most), Agents.Agent::key)
        .map(AgentView::of);
  }

  @POST
  @RolesAllowed(Roles.ADMIN)
  @Operation(
      summary =
          "Enrol an agent: give it a broker login for this site alone, in a ready configuration")
  @APIResponse(
      responseCode = "201",
      description = "Enrolled",
      content = @Content(schema = @Schema(implementation = Enrolment.class)))
  public RestResponse<Enrolment> enrol(@BeanParam SitePath path, @Valid Request body) {
    String site = path.name();
    String source = body.source();
    if (Stream.of(Channel.values()).anyMatch(channel -> channel.level().equals(source))) {
      // Its reports would match the filters of that topic's readers.
      throw BadInputException.ofField(
          "source", BadInputException.quote(source) + " is the name of a topic; choose another");
    }
    String password = Secrets.make();
    String file =
        enrolments.enrol(
            site,
            source,
            password,
            new AgentFile.Wishes(
                body.interval(),
                body.asset(),
                Objects.requireNonNullElse(body.inputs(), List.of()),
                body.managed(),
                Objects.requireNonNullElse(body.hosts(), List.of()),
                Objects.requireNonNullElse(body.folders(), List.of()),
                body.check()),
            body.replace());
    String username = Agents.username(site, source);
    visit.note(username);
    return RestResponse.status(
        Response.Status.CREATED,
        new Enrolment(site, source, addresses.broker(), username, password, file));
  }

  @GET
  @Path("{source}")
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "Read one agent")
  public AgentView read(@BeanParam SitePath path, @PathParam("source") String source) {
    return AgentView.of(agents.get(path.name(), source));
  }

  @POST
  @Path("{source}/rotation")
  @RolesAllowed(Roles.ADMIN)
  @Operation(summary = "Give an agent a new login; the old one ends by itself after the overlap")
  @APIResponse(
      responseCode = "201",
      description = "Issued",
      content = @Content(schema = @Schema(implementation = Enrolments.Issued.class)))
  public RestResponse<Enrolments.Issued> rotate(
      @BeanParam SitePath path, @PathParam("source") String source, @Valid Rotation body) {
    Enrolments.Issued issued =
        enrolments.rotate(
            path.name(),
            source,
            Objects.requireNonNullElse(body.overlap(), Tokens.USUAL_OVERLAP),
            body.byHand());
    visit.note(issued.username());
    return RestResponse.status(Response.Status.CREATED, issued);
  }

  @DELETE
  @Path("{source}/login")
  @RolesAllowed(Roles.ADMIN)
  @Operation(summary = "Revoke an agent's logins, and keep its configuration")
  public void revoke(@BeanParam SitePath path, @PathParam("source") String source) {
    logins.revoke(path.name(), source);
  }

  @DELETE
  @Path("{source}")
  @RolesAllowed(Roles.ADMIN)
  @Operation(summary = "Retire an agent, which revokes its login and ends its alerts")
  public void remove(@BeanParam SitePath path, @PathParam("source") String source) {
    agents.retire(path.name(), source);
  }
}
