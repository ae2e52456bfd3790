package io.m2ad.control.web.console;

import io.m2ad.control.asset.Sites;
import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.workflow.overview.AssetView;
import io.m2ad.control.workflow.overview.AssetViews;
import io.m2ad.protocol.AssetId;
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

/** The console's page on which a person describes, renames, moves and retires an asset. */
@Path("/sites/{site}/assets/{asset}/about")
@Produces(MediaType.TEXT_HTML)
public class AboutPage {
  private final Sites sites;
  private final AssetViews assetViews;
  private final Visit visit;

  AboutPage(Sites sites, AssetViews assetViews, Visit visit) {
    this.sites = sites;
    this.assetViews = assetViews;
    this.visit = visit;
  }

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance about(
        AssetId id, AssetView asset, String labels, List<String> sites);
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String show(@BeanParam AssetPath path) {
    AssetView asset = assetViews.get(path.id());
    return Templates.about(
            path.id(),
            asset,
            String.join(", ", asset.profile().labels()),
            sites.names().stream().filter(visit.caller()::sees).toList())
        .render();
  }
}
