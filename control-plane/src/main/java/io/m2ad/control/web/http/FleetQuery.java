package io.m2ad.control.web.http;

import io.m2ad.control.workflow.overview.AssetSummary;
import io.m2ad.control.workflow.overview.Fleet;
import io.m2ad.control.workflow.overview.State;
import jakarta.ws.rs.QueryParam;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** The query parameters that choose assets. */
public class FleetQuery {
  @QueryParam("q")
  @Parameter(description = "Words that must all be in site/asset, in any letter case")
  @Nullable String q;

  @QueryParam("state")
  @Parameter(description = "An asset's state, such as monitoring")
  @Nullable String state;

  @QueryParam("firing")
  @Parameter(description = "true for those with a firing alert, false for the others")
  @Nullable String firing;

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
            ? paging.of(fleet.of(sites).stream().filter(filter).sorted(Fleet.WORST_FIRST).toList())
            : paging.of(
                (after, most) ->
                    fleet.of(sites).stream()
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
    List<String> words = List.of(words().toLowerCase(Locale.ROOT).split("\\s+", -1));
    Optional<State> inState = Queries.choice("state", state, State.class);
    Optional<Boolean> alerting = Queries.flag("firing", firing);
    return glance ->
        words.stream().allMatch(glance.id().toString().toLowerCase(Locale.ROOT)::contains)
            && inState.map(glance.state()::equals).orElse(true)
            && alerting.map(wanted -> wanted == glance.firing().any()).orElse(true);
  }
}
