package io.m2ad.control.web.http;

import io.m2ad.control.alert.AlertFilter;
import io.m2ad.control.alert.Priority;
import io.m2ad.core.settings.Fields;
import jakarta.ws.rs.QueryParam;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** The query parameters that choose alerts. */
public class AlertQuery extends SpanQuery {
  @QueryParam("kind")
  @Parameter(description = "anomaly or data-quality")
  @Nullable String kind;

  @QueryParam("state")
  @Parameter(description = "firing or resolved")
  @Nullable String state;

  @QueryParam("acknowledged")
  @Parameter(description = "true for acknowledged alerts, false for the others")
  @Nullable String acknowledged;

  @QueryParam("leastPriority")
  @Parameter(description = "low, medium, high or urgent: that priority and those above it")
  @Nullable String leastPriority;

  @QueryParam("snoozed")
  @Parameter(description = "true for snoozed alerts, false for the others")
  @Nullable String snoozed;

  @QueryParam("assignedTo")
  @Parameter(description = "A person's or a team's name")
  @Nullable String assignedTo;

  @QueryParam("shared")
  @Parameter(description = "true or false: whether its siblings have the same change")
  @Nullable String shared;

  private enum Stage {
    FIRING,
    RESOLVED
  }

  public String stateAsked() {
    return Objects.requireNonNullElse(state, "");
  }

  public String kindAsked() {
    return Objects.requireNonNullElse(kind, "");
  }

  public String priorityAsked() {
    return Objects.requireNonNullElse(leastPriority, "");
  }

  public String assigneeAsked() {
    return Objects.requireNonNullElse(assignedTo, "");
  }

  public String snoozedAsked() {
    return Objects.requireNonNullElse(snoozed, "");
  }

  public String sharedAsked() {
    return Objects.requireNonNullElse(shared, "");
  }

  public AlertFilter filter() {
    return new AlertFilter(
        span(),
        Queries.choice("kind", kind, AlertFilter.Kind.class).map(Fields::spelling).orElse(null),
        Queries.choice("state", state, Stage.class).map(Fields::spelling).orElse(null),
        Queries.flag("acknowledged", acknowledged).orElse(null),
        Queries.choice("leastPriority", leastPriority, Priority.class).orElse(null),
        Queries.flag("snoozed", snoozed).orElse(null),
        Queries.text(assignedTo),
        Queries.flag("shared", shared).orElse(null));
  }
}
