package io.m2ad.control.web.http;

import io.m2ad.control.workflow.overview.AssetSummary;
import io.m2ad.control.workflow.overview.Fleet;
import io.m2ad.control.workflow.overview.State;
import jakarta.ws.rs.QueryParam;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** The query parameters that choose assets. */
public class FleetQuery {
  @QueryParam("q")
  @Parameter(
      description =
          "Words that must all be in site/asset or its description, labels, place or equipment"
              + " number, in any letter case")
  @Nullable String q;

  @QueryParam("state")
  @Parameter(
      description = "An asset's state, such as monitoring; retired ones are listed only by this")
  @Nullable String state;

  @QueryParam("firing")
  @Parameter(description = "true for those with a firing alert, false for the others")
  @Nullable String firing;

  @QueryParam("area")
  @Parameter(description = "An area of the plant; area, line and label match in any letter case")
  @Nullable String area;

  @QueryParam("line")
  @Parameter(description = "A line of the plant")
  @Nullable String line;

  @QueryParam("label")
  @Parameter(description = "One of an asset's labels")
  @Nullable String label;

  @QueryParam("order")
  @Parameter(description = "oldest, if not given, or attention: those that need a person first")
  @Nullable String order;

  private enum First {
    OLDEST,
    ATTENTION
  }

  /** One page of the assets that it chooses. */
  public Page<AssetSummary> page(Fleet fleet, List<String> sites, Paging paging) {
    Predicate<Fleet.Glance> filter = filter();
    Page<Fleet.Glance> page =
        Queries.choice("order", order, First.class).orElse(First.OLDEST) == First.ATTENTION
            ? paging.of(
                fleet.withRetired(sites).stream().filter(filter).sorted(Fleet.WORST_FIRST).toList())
            : paging.of(
                (after, most) ->
                    fleet.withRetired(sites).stream()
                        .filter(glance -> glance.key() > after)
                        .filter(filter)
                        .limit(most)
                        .toList(),
                Fleet.Glance::key);
    return new Page<>(
        fleet.summarize(page.items(), (asset, glance, summary) -> summary), page.next());
  }

  public String words() {
    return Objects.requireNonNullElse(q, "");
  }

  public String stateAsked() {
    return Objects.requireNonNullElse(state, "");
  }

  public Predicate<Fleet.Glance> filter() {

    Optional<State> inState = Queries.choice("state", state, State.class);
    Optional<Boolean> alerting = Queries.flag("firing", firing);
    return glance ->
        glance.profile().isFoundBy(words(), glance.id())
            && isAmong(area, Stream.ofNullable(glance.profile().area()))
            && isAmong(line, Stream.ofNullable(glance.profile().line()))
            && isAmong(label, glance.profile().labels().stream())
            && inState.map(glance.state()::equals).orElse(glance.state() != State.RETIRED)
            && alerting.map(wanted -> wanted == glance.firing().any()).orElse(true);
  }

  private static boolean isAmong(@Nullable String asked, Stream<String> own) {
    String name = Queries.text(asked);
    return name == null || own.anyMatch(name::equalsIgnoreCase);
  }
}
