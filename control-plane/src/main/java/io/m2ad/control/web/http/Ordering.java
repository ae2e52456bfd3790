package io.m2ad.control.web.http;

import io.m2ad.control.platform.store.Slice;
import io.m2ad.core.settings.Fields;
import jakarta.ws.rs.QueryParam;
import java.util.Objects;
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

  public Ordering newestUnlessAsked() {
    Ordering ordering = new Ordering();
    ordering.order = Objects.requireNonNullElse(Queries.text(order), Fields.spelling(First.NEWEST));
    return ordering;
  }

  /** The items that follow a cursor, in this order. */
  public Slice slice(long cursor, int most) {
    return new Slice(cursor, most, isNewestFirst());
  }

  public long key(long id) {
    return isNewestFirst() ? -id : id;
  }

  private boolean isNewestFirst() {
    return Queries.choice("order", order, First.class).orElse(First.OLDEST) == First.NEWEST;
  }
}
