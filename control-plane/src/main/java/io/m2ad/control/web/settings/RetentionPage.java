package io.m2ad.control.web.settings;

import io.m2ad.control.platform.refusal.Revision;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.workflow.retention.Retention;
import io.m2ad.control.workflow.retention.Retentions;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** The console's page on which an admin sets how long things are kept. */
@Path("/admin/retention")
@Produces(MediaType.TEXT_HTML)
public class RetentionPage {
  private final Retentions retentions;

  RetentionPage(Retentions retentions) {
    this.retentions = retentions;
  }

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance retention(Retention retention, String revision);
  }

  @GET
  @RolesAllowed(Roles.ADMIN_OF_ALL_SITES)
  @Operation(hidden = true)
  public String show() {
    Retention retention = retentions.get();
    return Templates.retention(retention, Revision.of(retention)).render();
  }
}
