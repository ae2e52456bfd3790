package io.m2ad.control.web.console;

import com.fasterxml.jackson.databind.JsonNode;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.SignalCatalog;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.workflow.labels.SignalLabels;
import io.m2ad.control.workflow.overview.AssetView;
import io.m2ad.control.workflow.overview.AssetViews;
import io.m2ad.core.io.Words;
import io.m2ad.core.settings.SignalDescription;
import io.m2ad.lifecycle.diagnosis.Labels;
import io.m2ad.protocol.AssetId;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/** The console's page on which a person describes an asset's signals, and sets its criticality. */
@Path("/sites/{site}/assets/{asset}/signals")
@Produces(MediaType.TEXT_HTML)
public class SignalPage {
  private final Assets assets;
  private final AssetViews assetViews;
  private final SignalCatalog signalCatalog;
  private final SignalLabels signalLabels;

  /** One signal. {@code unit} may be its agent's. */
  public record Line(String signal, SignalDescription description, @Nullable String unit) {
    /** With every digit, as a form sends it back; empty if it is not set. */
    public String limit(String name) {
      JsonNode limit = description.limits().toJson().get(name);
      return limit == null ? "" : Words.typed(limit.doubleValue());
    }
  }

  SignalPage(
      Assets assets,
      AssetViews assetViews,
      SignalCatalog signalCatalog,
      SignalLabels signalLabels) {
    this.assets = assets;
    this.assetViews = assetViews;
    this.signalCatalog = signalCatalog;
    this.signalLabels = signalLabels;
  }

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance signals(
        AssetId id, AssetView asset, List<Line> lines, @Nullable Line edited);
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String show(@BeanParam AssetPath path, @QueryParam("edit") @Nullable String edit) {
    return assets
        .read(
            path.id(),
            asset -> {
              Labels labels = signalLabels.of(asset);
              List<Line> lines =
                  Stream.concat(
                          signalCatalog.of(asset).all().stream(),
                          asset.definition().mentioned().stream())
                      .distinct()
                      .sorted()
                      .map(
                          signal ->
                              new Line(
                                  signal,
                                  asset.definition().signal(signal).description(),
                                  labels.unit(signal)))
                      .toList();
              return Templates.signals(
                  asset.id(),
                  assetViews.of(asset),
                  lines,
                  lines.stream().filter(line -> line.signal.equals(edit)).findFirst().orElse(null));
            })
        .render();
  }
}
