package io.m2ad.control.web.console;

import io.m2ad.control.asset.Assets;
import io.m2ad.control.model.WatchLists;
import io.m2ad.control.model.WatchReview;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.workflow.labels.SignalLabels;
import io.m2ad.control.workflow.overview.AssetView;
import io.m2ad.control.workflow.overview.AssetViews;
import io.m2ad.lifecycle.diagnosis.Labels;
import io.m2ad.protocol.AssetId;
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

/** The console's page on which a person works through an asset's watch list. */
@Path("/sites/{site}/assets/{asset}")
@Produces(MediaType.TEXT_HTML)
public class WatchListPage {
  private static final List<String> ORDER =
      List.of(WatchReview.OPEN, WatchReview.WATCHING, WatchReview.ACCEPTED);

  private final Assets assets;
  private final AssetViews assetViews;
  private final WatchLists watchLists;
  private final SignalLabels signalLabels;

  WatchListPage(
      Assets assets, AssetViews assetViews, WatchLists watchLists, SignalLabels signalLabels) {
    this.assets = assets;
    this.assetViews = assetViews;
    this.watchLists = watchLists;
    this.signalLabels = signalLabels;
  }

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance watchList(
        AssetId id, AssetView asset, Labels labels, List<WatchReview> reviews);
  }

  @GET
  @Path("watch-list")
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String watchList(@BeanParam AssetPath path) {
    return assets
        .read(
            path.id(),
            asset ->
                Templates.watchList(
                    asset.id(),
                    assetViews.of(asset),
                    signalLabels.of(asset),
                    watchLists.reviews(asset).stream()
                        .sorted(Comparator.comparingInt(review -> ORDER.indexOf(review.status())))
                        .toList()))
        .render();
  }
}
