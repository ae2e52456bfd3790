package io.m2ad.control.web.access;

import io.m2ad.control.platform.access.AuditLog;
import io.m2ad.control.web.http.Queries;
import io.m2ad.control.web.http.SpanQuery;
import jakarta.ws.rs.QueryParam;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** The query parameters that choose entries of the audit log. */
public class AuditQuery extends SpanQuery {
  @QueryParam("by")
  @Parameter(description = "A token's or a person's name")
  @Nullable String by;

  @QueryParam("path")
  @Parameter(description = "How the path starts")
  @Nullable String path;

  @QueryParam("q")
  @Parameter(description = "Text in the path or the detail, in any letter case")
  @Nullable String q;

  @QueryParam("refused")
  @Parameter(description = "true for the requests that failed, false for the others")
  @Nullable String refused;

  AuditLog.Filter filter() {
    return new AuditLog.Filter(
        by, path, Queries.text(q), Queries.flag("refused", refused).orElse(null), span());
  }
}
