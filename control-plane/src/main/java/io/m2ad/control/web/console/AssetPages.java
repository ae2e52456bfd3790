package io.m2ad.control.web.console;

import io.m2ad.control.alert.AlertLists;
import io.m2ad.control.alert.AlertView;
import io.m2ad.control.alert.Appraisal;
import io.m2ad.control.alert.Comments;
import io.m2ad.control.alert.SimilarFaults;
import io.m2ad.control.asset.ActionLog;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.Ordering;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Paging;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.workflow.health.AssetHealth;
import io.m2ad.control.workflow.labels.SignalLabels;
import io.m2ad.control.workflow.overview.AssetView;
import io.m2ad.control.workflow.overview.AssetViews;
import io.m2ad.core.series.TimeRange;
import io.m2ad.lifecycle.diagnosis.Labels;
import io.m2ad.lifecycle.journal.Journal;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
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
import java.util.Collections;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/** The console's pages about one asset's condition, its alerts and its log. */
@Path("/sites/{site}/assets/{asset}")
@Produces(MediaType.TEXT_HTML)
public class AssetPages {
  private static final int NEWEST = 10;
  private static final int LOG_LINES = 50;

  /** The rows that an alert's plots show before it, and after it. */
  private static final int ROWS_BEFORE = 168;

  private static final int ROWS_AFTER = 48;

  private final Assets assets;
  private final ActionLog actions;
  private final AlertLists alertLists;
  private final Comments comments;
  private final SimilarFaults similarFaults;
  private final SignalLabels signalLabels;
  private final AssetViews assetViews;
  private final AssetHealth health;

  AssetPages(
      Assets assets,
      ActionLog actions,
      AlertLists alertLists,
      Comments comments,
      SimilarFaults similarFaults,
      SignalLabels signalLabels,
      AssetViews assetViews,
      AssetHealth health) {
    this.assets = assets;
    this.actions = actions;
    this.alertLists = alertLists;
    this.comments = comments;
    this.similarFaults = similarFaults;
    this.signalLabels = signalLabels;
    this.assetViews = assetViews;
    this.health = health;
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
        List<SensorLine> atFault,
        List<AlertView> alerts,
        List<LogLine> actions);

    static native TemplateInstance log(AssetId id, AssetView asset, Page<LogLine> page);

    static native TemplateInstance alert(
        AlertView view,
        Alert alert,
        List<SensorLine> sensors,
        List<SensorLine> atFirst,
        List<Comments.Comment> comments,
        TimeRange span);
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String asset(@BeanParam AssetPath path) {
    return assets
        .read(
            path.id(),
            asset -> {
              List<AlertView> firing = alertLists.firing(asset);
              return Templates.asset(
                  asset.id(),
                  assetViews.of(asset),
                  signalLabels.of(asset),
                  HealthChart.of(health.over(asset, TimeRange.ALWAYS, HealthChart.PARTS)),
                  firing,
                  firing.stream()
                      .flatMap(
                          view ->
                              SensorLine.of(view.alert().topSensors(), view.appraisal()).stream())
                      .filter(SensorLine::atFault)
                      .toList(),
                  alertLists.newest(asset, NEWEST),
                  LogLine.summedUp(
                      actions.newest(asset, LOG_LINES), signalLabels.of(asset), NEWEST));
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
                  SensorLine.of(alert.topSensors(), appraisal),
                  onset == null || onset.sensors().equals(alert.topSensors())
                      ? List.of()
                      : SensorLine.of(onset.sensors(), appraisal),
                  comments.after(found, 0, Integer.MAX_VALUE),
                  span);
            })
        .render();
  }

  @GET
  @Path("log")
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String log(@BeanParam AssetPath path, @QueryParam("cursor") @Nullable String cursor) {
    Asset asset = assets.get(path.id());
    Labels labels = signalLabels.of(asset);
    Ordering ordering = new Ordering().newestUnlessAsked();
    return Templates.log(
            asset.id(),
            assetViews.get(asset.id()),
            Paging.first(LOG_LINES, cursor)
                .of(
                    (after, most) -> actions.list(asset, ordering.slice(after, most)),
                    entry -> ordering.key(entry.id()))
                .map(entry -> LogLine.of(entry, labels)))
        .render();
  }
}
