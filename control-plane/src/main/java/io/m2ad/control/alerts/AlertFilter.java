package io.m2ad.control.alerts;

import io.m2ad.control.api.Queries;
import io.m2ad.control.api.SpanQuery;
import io.m2ad.control.store.Where;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.Fields;
import jakarta.ws.rs.QueryParam;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** The query parameters that choose alerts. */
public class AlertFilter extends SpanQuery {
  @QueryParam("kind")
  @Parameter(description = "anomaly or data-quality")
  @Nullable String kind;

  @QueryParam("state")
  @Parameter(description = "firing or resolved")
  @Nullable String state;

  @QueryParam("acknowledged")
  @Parameter(description = "true or false")
  @Nullable String acknowledged;

  private enum Kind {
    ANOMALY,
    DATA_QUALITY
  }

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

  /** The span is that of an alert's start. */
  Where narrow(Where where) {
    TimeRange span = span();
    if (!span.equals(TimeRange.ALWAYS)) {
      where.and(
          "position >= ? AND position < ?",
          AlertTable.TYPES * span.from().getEpochSecond(),
          AlertTable.TYPES * span.to().getEpochSecond());
    }
    Queries.flag("acknowledged", acknowledged)
        .ifPresent(
            seen -> where.and(seen ? "acknowledged_at IS NOT NULL" : "acknowledged_at IS NULL"));
    return where
        .equal("kind", Queries.choice("kind", kind, Kind.class).map(Fields::spelling).orElse(null))
        .equal(
            "state",
            Queries.choice("state", state, Stage.class).map(Fields::spelling).orElse(null));
  }
}
