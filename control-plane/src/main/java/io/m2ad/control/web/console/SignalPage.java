package io.m2ad.control.web.console;

import com.fasterxml.jackson.databind.JsonNode;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.SignalCatalog;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.workflow.labels.SignalLabels;
import io.m2ad.control.workflow.overview.AssetView;
import io.m2ad.control.workflow.overview.AssetViews;
import io.m2ad.control.workflow.overview.SignalView;
import io.m2ad.control.workflow.overview.SignalViews;
import io.m2ad.core.io.Words;
import io.m2ad.core.settings.AssetDefinition;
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
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/**
 * The console's page on which a person describes an asset's signals, and says how each is judged.
 */
@Path("/sites/{site}/assets/{asset}/signals")
@Produces(MediaType.TEXT_HTML)
public class SignalPage {
  private final Assets assets;
  private final AssetViews assetViews;
  private final SignalCatalog signalCatalog;
  private final SignalLabels signalLabels;
  private final SignalViews signalViews;

  /**
   * One signal.
   *
   * @param unit may be its agent's
   * @param role "sensor", or the definition's list that names it
   * @param view null if no model and no row has it
   */
  public record Line(
      String signal,
      SignalDescription description,
      @Nullable String unit,
      String role,
      AssetView.Signal settings,
      @Nullable SignalView view) {
    public String roleInWords() {
      boolean covariate =
          role.equals("covariates")
              || (view != null && "covariate".equals(view.role()) && !role.equals("ignore"));
      return covariate ? "covariate" : role.equals("ignore") ? "ignored" : role;
    }

    public String limits() {
      return description
          .limits()
          .toJson()
          .propertyStream()
          .map(
              limit ->
                  limit.getKey().replaceAll("[A-Z]", " $0").toLowerCase(Locale.ROOT)
                      + " "
                      + limit(limit.getKey()))
          .collect(Collectors.joining(", "));
    }

    public String cuts() {
      return Stream.ofNullable(settings.cuts())
          .flatMap(List::stream)
          .map(Words::typed)
          .collect(Collectors.joining(", "));
    }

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
      SignalLabels signalLabels,
      SignalViews signalViews) {
    this.assets = assets;
    this.assetViews = assetViews;
    this.signalCatalog = signalCatalog;
    this.signalLabels = signalLabels;
    this.signalViews = signalViews;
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
              Map<String, SignalView> views =
                  signalViews.of(asset.id()).signals().stream()
                      .collect(Collectors.toMap(SignalView::signal, view -> view));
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
                                  labels.unit(signal),
                                  roleOf(asset.definition(), signal),
                                  AssetView.Signal.of(asset.definition(), signal),
                                  views.get(signal)))
                      .toList();
              return Templates.signals(
                  asset.id(),
                  assetViews.of(asset),
                  lines,
                  lines.stream().filter(line -> line.signal.equals(edit)).findFirst().orElse(null));
            })
        .render();
  }

  private static String roleOf(AssetDefinition definition, String signal) {
    return definition.ignore().contains(signal)
        ? "ignore"
        : definition.covariates().contains(signal) ? "covariates" : "sensor";
  }
}
