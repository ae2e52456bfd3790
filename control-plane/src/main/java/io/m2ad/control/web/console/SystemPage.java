package io.m2ad.control.web.console;

import io.m2ad.control.platform.health.Outages;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.workflow.overview.Census;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** The console's page that says whether m2ad itself works. */
@Path("/admin")
@Produces(MediaType.TEXT_HTML)
public class SystemPage {
  private final Census census;
  private final Outages outages;

  SystemPage(Census census, Outages outages) {
    this.census = census;
    this.outages = outages;
  }

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance system(List<SystemCheck> checks, long troubled);
  }

  @GET
  @RolesAllowed(Roles.ADMIN_OF_ALL_SITES)
  @Operation(hidden = true)
  public String show() {
    List<SystemCheck> checks = SystemCheck.all(outages.all(), census.take());
    return Templates.system(checks, checks.stream().filter(check -> !check.well()).count())
        .render();
  }
}
