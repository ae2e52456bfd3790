package io.m2ad.control.web.agents;

import io.m2ad.control.agent.AgentConfigurations;
import io.m2ad.control.agent.AgentView;
import io.m2ad.control.agent.Agents;
import io.m2ad.control.agent.ConfigurationVersion;
import io.m2ad.control.agent.EditableInputs;
import io.m2ad.control.platform.access.Role;
import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.SitePath;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Clock;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/** The console's page of one agent: its health, its configuration and its login. */
@Path("/sites/{site}/agents/{source}")
@Produces(MediaType.TEXT_HTML)
public class AgentPage {
  private static final int MOST_VERSIONS = 30;

  private final Agents agents;
  private final AgentConfigurations configurations;
  private final Visit visit;
  private final Clock clock;

  AgentPage(Agents agents, AgentConfigurations configurations, Visit visit, Clock clock) {
    this.agents = agents;
    this.configurations = configurations;
    this.visit = visit;
    this.clock = clock;
  }

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance agent(
        AgentView agent,
        String api,
        boolean admin,
        boolean overlapping,
        List<ConfigurationVersion> versions,
        String draft,
        @Nullable EditableInputs editable);
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String agent(@BeanParam SitePath path, @PathParam("source") String source) {
    Agents.Agent agent = agents.get(path.name(), source);
    boolean admin = visit.caller().role() == Role.ADMIN;
    return Templates.agent(
            AgentView.of(agent),
            "/api/v1/sites/%s/agents/%s".formatted(agent.site(), agent.report().source()),
            admin,
            agent.login() != null && agent.login().overlapsAt(clock.instant()),
            admin ? configurations.latest(agent, MOST_VERSIONS) : List.of(),
            admin ? configurations.draft(agent) : "",
            admin ? configurations.inputsOf(agent) : null)
        .render();
  }
}
