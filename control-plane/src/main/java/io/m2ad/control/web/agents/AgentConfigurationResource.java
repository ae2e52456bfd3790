package io.m2ad.control.web.agents;

import io.m2ad.control.agent.AgentConfigurations;
import io.m2ad.control.agent.Agents;
import io.m2ad.control.agent.ConfigurationVersion;
import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Paging;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.SitePath;
import io.m2ad.control.web.http.Text;
import io.m2ad.core.BadInputException;
import io.m2ad.protocol.ServerSettings;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** The versions of an agent's configuration. */
@Path(SitePath.TEMPLATE + "/agents/{source}/configurations")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.ADMIN)
public class AgentConfigurationResource {
  private static final int LONGEST_NOTE = 500;

  private final Agents agents;
  private final AgentConfigurations configurations;
  private final Visit visit;

  AgentConfigurationResource(Agents agents, AgentConfigurations configurations, Visit visit) {
    this.agents = agents;
    this.configurations = configurations;
    this.visit = visit;
  }

  @Schema(name = "AgentConfigurationRequest")
  record Request(
      @Schema(description = "The settings that replace those of the gateway's file")
          @Text(longest = ServerSettings.LONGEST)
          @Nullable String yaml,
      @Schema(
              description =
                  "In place of yaml: all inputs. The newest version's other settings stay")
          @Nullable List<Map<String, Object>> inputs,
      @Schema(description = "What has changed, and why")
          @Text(longest = LONGEST_NOTE, mayBeBlank = true, oneLine = true)
          @Nullable String note,
      @Schema(
              description =
                  "The newest version that you have seen, or 0; refused if there is a newer one")
          @Nullable String revision) {}

  @GET
  @Operation(summary = "List the versions of an agent's configuration, and say which one runs")
  public Page<ConfigurationVersion> list(
      @BeanParam SitePath path, @PathParam("source") String source, @BeanParam Paging paging) {
    Agents.Agent agent = agents.get(path.name(), source);
    return paging.of(
        (after, most) -> configurations.after(agent, after, most), ConfigurationVersion::version);
  }

  @POST
  @Operation(
      summary =
          "Add a version of an agent's configuration; an agent that has opted in checks and applies"
              + " it")
  @APIResponse(
      responseCode = "201",
      description = "Stored",
      content = @Content(schema = @Schema(implementation = ConfigurationVersion.class)))
  public RestResponse<ConfigurationVersion> add(
      @BeanParam SitePath path, @PathParam("source") String source, @Valid Request body) {
    String note = body.note() == null || body.note().isBlank() ? null : body.note().strip();
    return RestResponse.status(
        Response.Status.CREATED,
        configurations.add(
            path.name(),
            source,
            yamlOf(body, path.name(), source),
            visit.caller().name(),
            note,
            body.revision()));
  }

  private String yamlOf(Request body, String site, String source) {
    if (body.yaml() != null && body.inputs() == null) {
      return body.yaml();
    }
    if (body.yaml() != null || body.inputs() == null) {
      throw BadInputException.ofField("yaml", "give either yaml or inputs");
    }
    String yaml = configurations.withInputs(agents.get(site, source), body.inputs());
    if (yaml.length() > ServerSettings.LONGEST) {
      throw BadInputException.ofField(
          "inputs",
          "they take %d characters, and a version has room for %d"
              .formatted(yaml.length(), ServerSettings.LONGEST));
    }
    return yaml;
  }

  @GET
  @Path("{version}")
  @Operation(summary = "Read one version of an agent's configuration")
  public ConfigurationVersion read(
      @BeanParam SitePath path,
      @PathParam("source") String source,
      @PathParam("version") int version) {
    return configurations.get(path.name(), source, version);
  }
}
