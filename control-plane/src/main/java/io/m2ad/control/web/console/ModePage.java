package io.m2ad.control.web.console;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.SignalCatalog;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.workflow.labels.SignalLabels;
import io.m2ad.control.workflow.overview.AssetView;
import io.m2ad.control.workflow.overview.AssetViews;
import io.m2ad.control.workflow.overview.ModeViews;
import io.m2ad.core.io.Words;
import io.m2ad.core.settings.ModeSettings;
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
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** The console's page on which a person names and corrects an asset's operating modes. */
@Path("/sites/{site}/assets/{asset}/modes")
@Produces(MediaType.TEXT_HTML)
public class ModePage {
  private final Assets assets;
  private final AssetViews assetViews;
  private final ModeViews modeViews;
  private final SignalCatalog signalCatalog;
  private final SignalLabels signalLabels;

  ModePage(
      Assets assets,
      AssetViews assetViews,
      ModeViews modeViews,
      SignalCatalog signalCatalog,
      SignalLabels signalLabels) {
    this.assets = assets;
    this.assetViews = assetViews;
    this.modeViews = modeViews;
    this.signalCatalog = signalCatalog;
    this.signalLabels = signalLabels;
  }

  /** The definition's correction, as its form has it. */
  public record Correction(String by, String lower, String upper, List<String> signals) {}

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance modes(
        AssetId id, AssetView asset, ModeViews.All modes, Correction correction, Labels labels);
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String show(@BeanParam AssetPath path) {
    return assets
        .read(
            path.id(),
            asset ->
                Templates.modes(
                    asset.id(),
                    assetViews.of(asset),
                    modeViews.of(asset),
                    correctionOf(asset),
                    signalLabels.of(asset)))
        .render();
  }

  private Correction correctionOf(Asset asset) {
    ModeSettings settings = asset.definition().modes();
    IntFunction<String> cut =
        i -> i < settings.cuts().size() ? Words.typed(settings.cuts().get(i)) : "";
    return new Correction(
        Objects.requireNonNullElse(settings.by(), ""),
        cut.apply(0),
        cut.apply(1),
        Stream.concat(signalCatalog.of(asset).all().stream(), Stream.ofNullable(settings.by()))
            .filter(signal -> !asset.definition().ignore().contains(signal))
            .distinct()
            .sorted()
            .toList());
  }
}
