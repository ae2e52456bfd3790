package io.m2ad.control.web.console;

import io.m2ad.control.asset.Sites;
import io.m2ad.control.platform.access.Role;
import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.SitePath;
import io.m2ad.control.workflow.archive.ImportQueue;
import io.m2ad.control.workflow.archive.SiteArchiveImport;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** The console's page that exports a site, and imports an archive into it or into a new one. */
@Path("/sites/{site}/archive")
@Produces(MediaType.TEXT_HTML)
public class ArchivePage {
  private final Sites sites;
  private final ImportQueue queue;
  private final Visit visit;

  ArchivePage(Sites sites, ImportQueue queue, Visit visit) {
    this.sites = sites;
    this.queue = queue;
    this.visit = visit;
  }

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance archive(
        String site, boolean exists, boolean mayImport, List<SiteArchiveImport> imports);
  }

  /** The site need not exist, as an import makes it. */
  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String archive(@BeanParam SitePath path) {
    String site = path.name();
    return Templates.archive(
            site,
            sites.names().contains(site),
            visit.caller().role().includes(Role.ADMIN),
            queue.ofSite(site))
        .render();
  }
}
