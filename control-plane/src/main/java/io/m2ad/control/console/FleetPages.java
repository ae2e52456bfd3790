package io.m2ad.control.console;

import io.m2ad.control.access.Oidc;
import io.m2ad.control.access.OidcResource;
import io.m2ad.control.access.Visit;
import io.m2ad.control.agents.AgentView;
import io.m2ad.control.alerts.AlertFilter;
import io.m2ad.control.alerts.AlertQueries;
import io.m2ad.control.alerts.AlertView;
import io.m2ad.control.api.Ordering;
import io.m2ad.control.api.Page;
import io.m2ad.control.api.Paging;
import io.m2ad.control.api.Queries;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.assets.AssetTable;
import io.m2ad.control.assets.State;
import io.m2ad.control.fleet.AssetSummary;
import io.m2ad.control.fleet.Fleet;
import io.m2ad.control.fleet.FleetQuery;
import io.m2ad.control.notifications.ReceiverView;
import io.m2ad.control.scores.ScoreQueries;
import io.m2ad.control.sites.SiteTable;
import io.m2ad.control.store.Database;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.AssetId;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.Clock;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** The console's pages about many assets. Pages only read; their buttons call the API. */
@Path("/")
@Produces(MediaType.TEXT_HTML)
public class FleetPages {
  private static final int PER_PAGE = 50;

  private final Database database;
  private final Oidc oidc;
  private final Visit visit;
  private final Clock clock;

  FleetPages(Database database, Oidc oidc, Visit visit, Clock clock) {
    this.database = database;
    this.oidc = oidc;
    this.visit = visit;
    this.clock = clock;
  }

  /** One asset of the fleet. {@code alert} is its worst that is firing. */
  public record Line(
      AssetId id,
      AssetSummary summary,
      Sparkline sparkline,
      @Nullable AlertView alert,
      int otherAlerts,
      boolean stale) {}

  /** Counts over all assets, whatever is searched for. */
  public record Totals(int assets, long alerting, long dataTrouble, long notScoring) {}

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance fleet(
        Page<Line> page, Totals totals, int found, FleetQuery query, List<String> states);

    static native TemplateInstance alerts(
        Page<AlertView> page, String state, String kind, String site);

    static native TemplateInstance agents(Page<AgentView> page);

    static native TemplateInstance notifications(List<ReceiverView> receivers);

    static native TemplateInstance upload(List<String> sites);

    static native TemplateInstance login(boolean oidc, String next);
  }

  @GET
  @Operation(hidden = true)
  public String fleet(@BeanParam FleetQuery query, @QueryParam("cursor") @Nullable String cursor) {
    return database
        .read(
            db -> {
              List<Fleet.Glance> all = new Fleet(db).of(visit.caller().sites());
              List<Fleet.Glance> found =
                  all.stream().filter(query.filter()).sorted(Fleet.WORST_FIRST).toList();
              Page<Fleet.Glance> page = Paging.first(PER_PAGE, cursor).of(found);
              Totals totals =
                  new Totals(
                      all.size(),
                      all.stream().filter(glance -> glance.firing().anomalies() > 0).count(),
                      all.stream().filter(glance -> glance.firing().dataQuality() > 0).count(),
                      all.stream().filter(glance -> glance.state() != State.MONITORING).count());
              List<Line> lines =
                  page.items().stream()
                      .flatMap(
                          glance ->
                              new AssetTable(db)
                                      .find(glance.key())
                                      .map(asset -> lineOf(db, asset, glance))
                                      .stream())
                      .toList();
              return Templates.fleet(
                  new Page<>(lines, page.next()),
                  totals,
                  found.size(),
                  query,
                  Stream.of(State.values()).map(Fields::spelling).toList());
            })
        .render();
  }

  @GET
  @Path("alerts")
  @Operation(hidden = true)
  public String alerts(
      @BeanParam AlertFilter filter,
      @QueryParam("site") @Nullable String site,
      @QueryParam("cursor") @Nullable String cursor) {
    Page<AlertView> page =
        database.read(
            db ->
                new AlertQueries(db)
                    .ofFleet(
                        visit.caller().within(Queries.text(site)),
                        filter,
                        Ordering.newestFirst(),
                        Paging.first(PER_PAGE, cursor)));
    return Templates.alerts(
            page, filter.stateAsked(), filter.kindAsked(), Objects.requireNonNullElse(site, ""))
        .render();
  }

  @GET
  @Path("agents")
  @Operation(hidden = true)
  public String agents(@QueryParam("cursor") @Nullable String cursor) {
    return Templates.agents(
            database.read(
                db ->
                    AgentView.page(db, visit.caller().sites(), Paging.first(4 * PER_PAGE, cursor))))
        .render();
  }

  @GET
  @Path("notifications")
  @Operation(hidden = true)
  public String notifications() {
    return Templates.notifications(database.read(ReceiverView::all)).render();
  }

  @GET
  @Path("new")
  @Operation(hidden = true)
  public String upload() {
    return Templates.upload(
            visit.caller().sites().isEmpty()
                ? database.read(db -> new SiteTable(db).names())
                : visit.caller().sites())
        .render();
  }

  @GET
  @Path("login")
  @Operation(hidden = true)
  public String login(@QueryParam("next") @Nullable String next) {
    return Templates.login(oidc.isOn(), OidcResource.ownPage(next)).render();
  }

  private Line lineOf(Handle db, Asset asset, Fleet.Glance glance) {
    List<AlertView> firing = glance.firing().any() ? new AlertQueries(db).firing(asset) : List.of();
    // A row comes at its interval's end, and is stamped with its start.
    boolean stale =
        glance.lastRow() != null && asset.interval().gap(glance.lastRow(), clock.instant()) > 2;
    return new Line(
        asset.id(),
        AssetSummary.of(db, asset, glance),
        Sparkline.of(new ScoreQueries(db, asset).newestLevels(Sparkline.ROWS)),
        firing.stream()
            .max(Comparator.comparingDouble(view -> view.alert().severity()))
            .orElse(null),
        Math.max(0, firing.size() - 1),
        stale);
  }
}
