package io.m2ad.control.web.console;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.history.History;
import io.m2ad.control.model.Activations;
import io.m2ad.control.model.Training;
import io.m2ad.control.model.Trainings;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.Queries;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.workflow.overview.AssetView;
import io.m2ad.control.workflow.overview.AssetViews;
import io.m2ad.control.workflow.overview.ModelView;
import io.m2ad.control.workflow.overview.ModelViews;
import io.m2ad.core.io.Words;
import io.m2ad.core.series.TimeRange;
import io.m2ad.protocol.AssetId;
import io.m2ad.training.inspection.Inspection;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/** The console's pages about an asset's data, its trainings and its models. */
@Path("/sites/{site}/assets/{asset}")
@Produces(MediaType.TEXT_HTML)
public class ModelPages {
  private final Assets assets;
  private final History history;
  private final Trainings trainings;
  private final Activations activations;
  private final AssetViews assetViews;
  private final ModelViews modelViews;

  ModelPages(
      Assets assets,
      History history,
      Trainings trainings,
      Activations activations,
      AssetViews assetViews,
      ModelViews modelViews) {
    this.assets = assets;
    this.history = history;
    this.trainings = trainings;
    this.activations = activations;
    this.assetViews = assetViews;
    this.modelViews = modelViews;
  }

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance models(
        AssetId id,
        AssetView asset,
        List<ModelView> models,
        Map<Integer, String> leftOut,
        @Nullable Training training,
        @Nullable Integer earlier);

    static native TemplateInstance data(
        AssetId id,
        AssetView asset,
        Inspection inspection,
        @Nullable Training training,
        List<Integer> versions,
        @Nullable Integer chosen);
  }

  @GET
  @Path("models")
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String models(@BeanParam AssetPath path) {
    return assets
        .read(
            path.id(),
            asset ->
                Templates.models(
                    asset.id(),
                    assetViews.of(asset),
                    newestFirst(asset),
                    leftOut(asset),
                    unfinished(asset),
                    activations.before(asset).orElse(null)))
        .render();
  }

  @GET
  @Path("data")
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String data(@BeanParam AssetPath path, @QueryParam("model") @Nullable String model) {
    return assets
        .read(
            path.id(),
            asset ->
                Templates.data(
                    asset.id(),
                    assetViews.of(asset),
                    history.inspect(asset, TimeRange.ALWAYS),
                    unfinished(asset),
                    newestFirst(asset).stream().map(view -> view.summary().version()).toList(),
                    Queries.whole("model", model, 1, Integer.MAX_VALUE)
                        .orElse(asset.intendedVersion())))
        .render();
  }

  private List<ModelView> newestFirst(Asset asset) {
    List<ModelView> versions = new ArrayList<>(modelViews.after(asset.id(), 0, Integer.MAX_VALUE));
    Collections.reverse(versions);
    return versions;
  }

  /** The rows that each version's training did not learn, in words. */
  private Map<Integer, String> leftOut(Asset asset) {
    Map<Integer, String> words = new HashMap<>();
    for (Training training : trainings.after(asset, 0, Integer.MAX_VALUE)) {
      if (training.modelVersion() != null && !training.leftOut().isEmpty()) {
        words.put(
            training.modelVersion(),
            training.leftOut().entrySet().stream()
                .map(
                    rows ->
                        "%s (%s)"
                            .formatted(
                                Words.counted(rows.getValue(), "row"), Show.spaced(rows.getKey())))
                .collect(Collectors.joining(", ")));
      }
    }
    return words;
  }

  /** The latest training, if it is under way or has failed. */
  private @Nullable Training unfinished(Asset asset) {
    return trainings
        .latest(asset)
        .filter(training -> training.state() != Training.State.SUCCEEDED)
        .orElse(null);
  }
}
