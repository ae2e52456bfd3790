package io.m2ad.control.web.console;

import io.m2ad.control.agent.AgentView;
import io.m2ad.control.agent.Agents;
import io.m2ad.control.alert.AlertLists;
import io.m2ad.control.alert.AlertView;
import io.m2ad.control.alert.Priority;
import io.m2ad.control.alert.SharedChanges;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.history.ScoreLists;
import io.m2ad.control.platform.access.Oidc;
import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.web.access.OidcResource;
import io.m2ad.control.web.http.AlertQuery;
import io.m2ad.control.web.http.FleetQuery;
import io.m2ad.control.web.http.Ordering;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Paging;
import io.m2ad.control.web.http.Queries;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.workflow.overview.AssetSummary;
import io.m2ad.control.workflow.overview.Fleet;
import io.m2ad.control.workflow.overview.State;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.AssetId;
import io.m2ad.training.Trainer;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.annotation.security.PermitAll;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.Clock;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/** The console's pages about many assets. Pages only read; their buttons call the API. */
@Path("/")
@Produces(MediaType.TEXT_HTML)
public class FleetPages {
  private static final int PER_PAGE = 50;

  private final Assets assets;
  private final AlertLists alertLists;
  private final Agents agents;
  private final Fleet fleet;
  private final ScoreLists scoreLists;
  private final Oidc oidc;
  private final Visit visit;
  private final Clock clock;
  private final SharedChanges sharedChanges;

  FleetPages(
      Assets assets,
      AlertLists alertLists,
      Agents agents,
      Fleet fleet,
      ScoreLists scoreLists,
      Oidc oidc,
      Visit visit,
      Clock clock,
      SharedChanges sharedChanges) {
    this.assets = assets;
    this.alertLists = alertLists;
    this.agents = agents;
    this.fleet = fleet;
    this.scoreLists = scoreLists;
    this.oidc = oidc;
    this.visit = visit;
    this.clock = clock;
    this.sharedChanges = sharedChanges;
  }

  /** One asset of the fleet. {@code alert} is the firing one that needs a person first. */
  public record Line(
      AssetId id,
      AssetSummary summary,
      Condition condition,
      Sparkline sparkline,
      @Nullable AlertView alert,
      int otherAlerts,
      boolean stale) {}

  /** Counts over all assets, whatever is searched for. */
  public record Totals(int assets, long urgent, long alerting, long dataTrouble, long notScoring) {}

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance fleet(
        Page<Line> page,
        Totals totals,
        int found,
        FleetQuery query,
        FleetOrder order,
        List<String> states,
        List<SharedChanges.Open> shared);

    static native TemplateInstance alerts(
        Page<AlertView> page, AlertQuery query, List<SharedChanges.Open> shared);

    static native TemplateInstance agents(Page<AgentView> page);

    static native TemplateInstance commissioning(int leastRows);

    static native TemplateInstance login(boolean oidc, String next);
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String fleet(
      @BeanParam FleetQuery query,
      @QueryParam("site") @Nullable String site,
      @QueryParam("sort") @Nullable String sort,
      @QueryParam("cursor") @Nullable String cursor) {
    List<String> within = visit.caller().within(Queries.text(site));
    FleetOrder order = FleetOrder.named(sort);
    List<Fleet.Glance> ever = fleet.withRetired(within);
    List<Fleet.Glance> all =
        ever.stream().filter(glance -> glance.state() != State.RETIRED).toList();
    List<Fleet.Glance> found = order.sorted(ever.stream().filter(query.filter()).toList(), fleet);
    Page<Fleet.Glance> page = Paging.first(PER_PAGE, cursor).of(found);
    Totals totals =
        new Totals(
            all.size(),
            all.stream().filter(glance -> glance.firing().priority() == Priority.URGENT).count(),
            all.stream().filter(glance -> glance.firing().anomalies() > 0).count(),
            all.stream().filter(glance -> glance.firing().dataQuality() > 0).count(),
            all.stream()
                .filter(glance -> glance.state() != State.MONITORING || !glance.scored())
                .count());
    return Templates.fleet(
            new Page<>(fleet.summarize(page.items(), this::lineOf), page.next()),
            totals,
            found.size(),
            query,
            order,
            Stream.of(State.values()).map(Fields::spelling).toList(),
            sharedChanges.open(within))
        .render();
  }

  @GET
  @Path("alerts")
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String alerts(
      @BeanParam AlertQuery filter,
      @BeanParam Ordering asked,
      @QueryParam("q") @Nullable String search,
      @QueryParam("site") @Nullable String site,
      @QueryParam("cursor") @Nullable String cursor) {
    List<String> within = visit.caller().within(Queries.text(site));
    Optional<List<Long>> keys = assets.foundBy(search, within);
    Ordering ordering = asked.newestUnlessAsked();
    Page<AlertView> page =
        Paging.first(PER_PAGE, cursor)
            .of(
                (after, most) ->
                    alertLists.ofFleet(
                        within,
                        keys,
                        filter.filter().withSharedSummedUp(),
                        ordering.slice(after, most)),
                found -> ordering.key(found.serial()))
            .map(AlertLists.Found::view);
    return Templates.alerts(page, filter, sharedChanges.open(within)).render();
  }

  @GET
  @Path("agents")
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String agents(@QueryParam("cursor") @Nullable String cursor) {
    return Templates.agents(
            Paging.first(4 * PER_PAGE, cursor)
                .of(
                    (after, most) -> agents.after(visit.caller().sites(), after, most),
                    Agents.Agent::key)
                .map(AgentView::of))
        .render();
  }

  @GET
  @Path("new")
  @RolesAllowed(Roles.OPERATOR)
  @Operation(hidden = true)
  public String commissioning() {
    return Templates.commissioning(Trainer.LEAST_ROWS).render();
  }

  @GET
  @Path("login")
  @PermitAll
  @Operation(hidden = true)
  public String login(@QueryParam("next") @Nullable String next) {
    return Templates.login(oidc.isOn(), OidcResource.ownPage(next)).render();
  }

  private Line lineOf(Asset asset, Fleet.Glance glance, AssetSummary summary) {
    List<AlertView> firing = glance.firing().any() ? alertLists.firing(asset) : List.of();
    // A row comes at its interval's end, and is stamped with its start.
    boolean stale =
        glance.lastRow() != null && asset.interval().gap(glance.lastRow(), clock.instant()) > 2;
    return new Line(
        asset.id(),
        summary,
        Condition.of(summary, firing),
        Sparkline.of(scoreLists.newestLevels(asset, Sparkline.ROWS)),
        firing.stream()
            .max(
                Comparator.comparing(
                        (AlertView view) ->
                            view.acknowledgedBy() == null && view.feedback() == null)
                    .thenComparing(view -> view.appraisal().priority())
                    .thenComparingDouble(view -> view.alert().severity()))
            .orElse(null),
        Math.max(0, firing.size() - 1),
        stale);
  }
}
