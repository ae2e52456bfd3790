package io.m2ad.control.web.console;

import io.m2ad.control.alert.AlertView;
import io.m2ad.control.alert.Priority;
import io.m2ad.control.workflow.health.Health;
import io.m2ad.control.workflow.overview.AssetSummary;
import io.m2ad.control.workflow.overview.State;
import io.m2ad.core.settings.Fields;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a machine is, in a word or two. It is green only if the machine is judged, and found well.
 *
 * @param style the class of its badge
 */
public record Condition(String words, String style) {
  static Condition of(AssetSummary asset, List<AlertView> firing) {
    Optional<Priority> anomaly =
        firing.stream()
            .filter(view -> view.alert().problem() == null)
            .map(view -> view.appraisal().priority())
            .max(Comparator.naturalOrder());
    if (anomaly.isPresent()) {
      return new Condition(
          "alert, %s".formatted(anomaly.get()),
          anomaly.get() == Priority.LOW ? "warn" : "priority-" + anomaly.get());
    }
    Health health = asset.health();
    if (health == null) {
      return unjudged(asset.state(), asset.lastScored());
    }
    if (!health.grade().equals("good")) {
      return new Condition(health.grade(), "health-" + health.grade());
    }
    return firing.isEmpty()
        ? new Condition("healthy", "health-good")
        : new Condition("data trouble", "warn");
  }

  /** Of an asset that has no health figure. */
  static Condition unjudged(String state, @Nullable Instant lastScored) {
    return state.equals(Fields.spelling(State.MONITORING))
        ? new Condition(lastScored == null ? "waiting for new rows" : "not judged now", "warn")
        : new Condition(ShowStates.asState(state), "state-" + state);
  }
}
