package io.m2ad.control.api;

import io.m2ad.control.store.Where;
import io.m2ad.core.settings.Fields;
import jakarta.ws.rs.QueryParam;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/**
 * The query parameter that turns a list round. Its cursors are then the keys negated, so that they
 * still rise.
 */
public class Ordering {
  @QueryParam("order")
  @Parameter(description = "oldest, if not given, or newest: which come first")
  @Nullable String order;

  private enum First {
    OLDEST,
    NEWEST
  }

  public static Ordering newestFirst() {
    Ordering ordering = new Ordering();
    ordering.order = Fields.spelling(First.NEWEST);
    return ordering;
  }

  /** The rows that follow a cursor, in this order. */
  public Where after(long cursor, String column) {
    return isNewestFirst()
        ? new Where(column + " DESC").and(column + " < ?", -Math.max(cursor, -Long.MAX_VALUE))
        : new Where(column).and(column + " > ?", cursor);
  }

  public long key(long id) {
    return isNewestFirst() ? -id : id;
  }

  private boolean isNewestFirst() {
    return Queries.choice("order", order, First.class).orElse(First.OLDEST) == First.NEWEST;
  }
}
