package io.m2ad.control.web.console;

import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.Maintenance;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.workflow.labels.SignalLabels;
import io.m2ad.control.workflow.overview.AssetView;
import io.m2ad.control.workflow.overview.AssetViews;
import io.m2ad.control.workflow.overview.ShiftView;
import io.m2ad.control.workflow.situation.Journals;
import io.m2ad.lifecycle.diagnosis.Labels;
import io.m2ad.lifecycle.journal.Journal;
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

/** The console's pages about what has changed on a machine: its maintenance and its shifts. */
@Path("/sites/{site}/assets/{asset}")
@Produces(MediaType.TEXT_HTML)
public class ChangePages {
  private final Assets assets;
  private final AssetViews assetViews;
  private final Maintenance maintenance;
  private final Journals journals;
  private final SignalLabels signalLabels;

  ChangePages(
      Assets assets,
      AssetViews assetViews,
      Maintenance maintenance,
      Journals journals,
      SignalLabels signalLabels) {
    this.assets = assets;
    this.assetViews = assetViews;
    this.maintenance = maintenance;
    this.journals = journals;
    this.signalLabels = signalLabels;
  }

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance maintenance(
        AssetId id, AssetView asset, List<Maintenance.Window> windows);

    static native TemplateInstance shifts(
        AssetId id, AssetView asset, Labels labels, List<ShiftView> shifts);
  }

  @GET
  @Path("maintenance")
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String maintenance(@BeanParam AssetPath path) {
    return assets
        .read(
            path.id(),
            asset ->
                Templates.maintenance(
                    asset.id(),
                    assetViews.of(asset),
                    maintenance.all(asset).stream()
                        .sorted(Comparator.comparing(Maintenance.Window::from).reversed())
                        .toList()))
        .render();
  }

  @GET
  @Path("shifts")
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String shifts(@BeanParam AssetPath path) {
    return assets
        .read(
            path.id(),
            asset -> {
              Journal journal = journals.of(asset);
              return Templates.shifts(
                  asset.id(),
                  assetViews.of(asset),
                  signalLabels.of(asset),
                  journal.shifts().stream()
                      .map(shift -> ShiftView.of(shift, journal))
                      .sorted(Comparator.comparing(ShiftView::id).reversed())
                      .toList());
            })
        .render();
  }
}
