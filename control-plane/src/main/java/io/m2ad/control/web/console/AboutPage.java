package io.m2ad.control.web.console;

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
import org.eclipse.microprofile.openapi.annotations.Operation;

/** The console's page on which a person describes, renames and moves an asset. */
@Path("/sites/{site}/assets/{asset}/about")
@Produces(MediaType.TEXT_HTML)
public class AboutPage {
  private final AssetViews assetViews;

  AboutPage(AssetViews assetViews) {
    this.assetViews = assetViews;
  }

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance about(AssetId id, AssetView asset, String labels);
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String show(@BeanParam AssetPath path) {
    AssetView asset = assetViews.get(path.id());
    return Templates.about(path.id(), asset, String.join(", ", asset.profile().labels())).render();
  }
}
