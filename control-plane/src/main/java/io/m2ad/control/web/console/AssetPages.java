package io.m2ad.control.web.console;

import io.m2ad.control.alert.AlertLists;
import io.m2ad.control.alert.AlertView;
import io.m2ad.control.alert.Appraisal;
import io.m2ad.control.alert.Comments;
import io.m2ad.control.alert.SimilarFaults;
import io.m2ad.control.asset.ActionLog;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.history.History;
import io.m2ad.control.model.Training;
import io.m2ad.control.model.Trainings;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.Queries;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.workflow.health.AssetHealth;
import io.m2ad.control.workflow.labels.SignalLabels;
import io.m2ad.control.workflow.overview.AssetView;
import io.m2ad.control.workflow.overview.AssetViews;
import io.m2ad.control.workflow.overview.ModelView;
import io.m2ad.control.workflow.overview.ModelViews;
import io.m2ad.core.io.Words;
import io.m2ad.core.series.TimeRange;
import io.m2ad.lifecycle.diagnosis.Labels;
import io.m2ad.lifecycle.journal.Journal;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import io.m2ad.training.inspection.Inspection;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/** The console's pages about one asset. */
@Path("/sites/{site}/assets/{asset}")
@Produces(MediaType.TEXT_HTML)
public class AssetPages {
  private static final int NEWEST = 10;

  /** The rows that an alert's plots show before it, and after it. */
  private static final int ROWS_BEFORE = 168;

  private static final int ROWS_AFTER = 48;

  private final Assets assets;
  private final ActionLog actions;
  private final History history;
  private final Trainings trainings;
  private final AlertLists alertLists;
  private final Comments comments;
  private final SimilarFaults similarFaults;
  private final SignalLabels signalLabels;
  private final AssetViews assetViews;
  private final ModelViews modelViews;
  private final AssetHealth health;

  AssetPages(
      Assets assets,
      ActionLog actions,
      History history,
      Trainings trainings,
      AlertLists alertLists,
      Comments comments,
      SimilarFaults similarFaults,
      SignalLabels signalLabels,
      AssetViews assetViews,
      ModelViews modelViews,
      AssetHealth health) {
    this.health = health;
    this.assets = assets;
    this.actions = actions;
    this.history = history;
    this.trainings = trainings;
    this.alertLists = alertLists;
    this.comments = comments;
    this.similarFaults = similarFaults;
    this.signalLabels = signalLabels;
    this.assetViews = assetViews;
    this.modelViews = modelViews;
  }

  /** One of an alert's top sensors. {@code unit} is empty if it is not known. */
  public record Top(Alert.Sensor sensor, Appraisal.Label label, String unit) {
    /** In its unit. With none, a share of the expected value says more. */
    public String difference() {
      double error = sensor.observed() - sensor.expected();
      return unit.isEmpty() || error == 0
          ? Words.deviation(sensor.observed(), sensor.expected())
          : "%s %s %s"
              .formatted(
                  Labels.NONE.distance(sensor.signal(), error),
                  unit,
                  error < 0 ? "below" : "above");
    }
  }

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance asset(
        AssetId id,
        AssetView asset,
        Labels labels,
        @Nullable HealthChart chart,
        List<AlertView> firing,
        List<AlertView> alerts,
        List<ActionLog.Entry> actions);

    static native TemplateInstance alert(
        AlertView view,
        Alert alert,
        List<Top> sensors,
        List<Top> atFirst,
        List<Comments.Comment> comments,
        TimeRange span);

    static native TemplateInstance models(
        AssetId id,
        AssetView asset,
        List<ModelView> models,
        @Nullable Training training,
        boolean canRollBack);

    static native TemplateInstance data(
        AssetId id,
        AssetView asset,
        Inspection inspection,
        @Nullable Training training,
        String modelVersion);
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String asset(@BeanParam AssetPath path) {
    return assets
        .read(
            path.id(),
            asset -> {
              return Templates.asset(
                  asset.id(),
                  assetViews.of(asset),
                  signalLabels.of(asset),
                  HealthChart.of(health.over(asset, TimeRange.ALWAYS, HealthChart.PARTS)),
                  alertLists.firing(asset),
                  alertLists.newest(asset, NEWEST),
                  actions.newest(asset, NEWEST));
            })
        .render();
  }

  @GET
  @Path("alerts/{id}")
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String alert(@BeanParam AssetPath path, @PathParam("id") String id) {
    return assets
        .read(
            path.id(),
            asset -> {
              AlertLists.Found found = alertLists.get(asset, id);
              Alert alert = found.view().alert();
              Appraisal appraisal = found.view().appraisal();
              Alert.Onset onset = alert.onset();
              Instant from =
                  Collections.max(
                      List.of(
                          Instant.EPOCH, alert.start().minus(asset.interval().times(ROWS_BEFORE))));
              TimeRange span =
                  new TimeRange(
                      from,
                      alert.end() == null
                          ? Journal.OPEN
                          : alert.end().plus(asset.interval().times(ROWS_AFTER)));
              return Templates.alert(
                  similarFaults.addTo(found.view()),
                  alert,
                  labelled(alert.topSensors(), appraisal),
                  onset == null || onset.sensors().equals(alert.topSensors())
                      ? List.of()
                      : labelled(onset.sensors(), appraisal),
                  comments.after(found, 0, Integer.MAX_VALUE),
                  span);
            })
        .render();
  }

  @GET
  @Path("models")
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String models(@BeanParam AssetPath path) {
    return assets
        .read(
            path.id(),
            asset -> {
              List<ModelView> versions =
                  new ArrayList<>(modelViews.after(asset.id(), 0, Integer.MAX_VALUE));
              Collections.reverse(versions);
              int inUse = Objects.requireNonNullElse(asset.intendedVersion(), 0);
              return Templates.models(
                  asset.id(),
                  assetViews.of(asset),
                  versions,
                  unfinished(asset),
                  versions.stream()
                      .anyMatch(
                          model ->
                              model.effectiveFrom() != null && model.summary().version() < inUse));
            })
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
            asset -> {
              String version =
                  Queries.whole("model", model, 1, Integer.MAX_VALUE)
                      .or(() -> Optional.ofNullable(asset.intendedVersion()))
                      .map(String::valueOf)
                      .orElse("");
              return Templates.data(
                  asset.id(),
                  assetViews.of(asset),
                  history.inspect(asset, TimeRange.ALWAYS),
                  unfinished(asset),
                  version);
            })
        .render();
  }

  private static List<Top> labelled(List<Alert.Sensor> sensors, Appraisal appraisal) {
    return sensors.stream()
        .map(
            sensor -> {
              Appraisal.Label label = appraisal.label(sensor.signal());
              return new Top(sensor, label, Objects.requireNonNullElse(label.unit(), ""));
            })
        .toList();
  }

  /** The latest training, if it is under way or has failed. */
  private @Nullable Training unfinished(Asset asset) {
    return trainings
        .latest(asset)
        .filter(training -> training.state() != Training.State.SUCCEEDED)
        .orElse(null);
  }
}
