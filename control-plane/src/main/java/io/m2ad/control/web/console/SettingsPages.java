package io.m2ad.control.web.console;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.workflow.overview.AssetView;
import io.m2ad.control.workflow.overview.AssetViews;
import io.m2ad.core.detector.Detectors;
import io.m2ad.protocol.AssetId;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** The console's pages on which a person sets how an asset is watched. */
@Path("/sites/{site}/assets/{asset}")
@Produces(MediaType.TEXT_HTML)
public class SettingsPages {
  private final Assets assets;
  private final AssetViews assetViews;

  SettingsPages(Assets assets, AssetViews assetViews) {
    this.assets = assets;
    this.assetViews = assetViews;
  }

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance settings(AssetId id, AssetView asset, List<String> detectors);

    static native TemplateInstance sensitivity(AssetId id, AssetView asset, String falseAlertEvery);
  }

  @GET
  @Path("settings")
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String settings(@BeanParam AssetPath path) {
    return Templates.settings(path.id(), assetViews.get(path.id()), Detectors.names()).render();
  }

  @GET
  @Path("sensitivity")
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String sensitivity(@BeanParam AssetPath path) {
    return assets
        .read(
            path.id(),
            asset ->
                Templates.sensitivity(
                    asset.id(), assetViews.of(asset), ShowFields.spelt(falseAlertEvery(asset))))
        .render();
  }

  /** A significance says the same as a time: one row in so many may be flagged. */
  private static Duration falseAlertEvery(Asset asset) {
    Duration budget = asset.definition().falseAlertEvery();
    if (budget != null) {
      return budget;
    }
    double seconds = asset.interval().length().toSeconds() / asset.definition().significance();
    Duration every =
        Duration.ofSeconds(
            Math.round(Math.min(seconds, (double) Duration.ofDays(3650).toSeconds())));
    return every.truncatedTo(every.toDays() >= 2 ? ChronoUnit.DAYS : ChronoUnit.MINUTES);
  }
}
