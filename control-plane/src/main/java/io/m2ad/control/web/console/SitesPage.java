package io.m2ad.control.web.console;

import io.m2ad.control.asset.Sites;
import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.SitePath;
import io.m2ad.control.workflow.overview.RetrainingView;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.Comparator;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** The console's list of sites, and the settings of each. */
@Path("/sites")
@Produces(MediaType.TEXT_HTML)
public class SitesPage {
  private final Sites sites;
  private final Visit visit;

  SitesPage(Sites sites, Visit visit) {
    this.sites = sites;
    this.visit = visit;
  }

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance sites(List<Sites.Site> sites);

    static native TemplateInstance site(Sites.Site site, RetrainingView retraining);
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String sites() {
    return Templates.sites(
            sites.after(visit.caller().sites(), Long.MIN_VALUE, Integer.MAX_VALUE).stream()
                .sorted(Comparator.comparing(Sites.Site::name))
                .toList())
        .render();
  }

  @GET
  @Path("{site}")
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String site(@BeanParam SitePath path) {
    Sites.Site site = sites.get(path.name());
    return Templates.site(site, RetrainingView.of(site.retraining())).render();
  }
}
