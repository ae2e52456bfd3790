package io.m2ad.control.web.history;

import io.m2ad.control.web.http.Queries;
import io.m2ad.core.table.TypedFormat;
import jakarta.ws.rs.QueryParam;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** The query parameter that chooses the format of exported tables. */
public class FormatQuery {
  @QueryParam("format")
  @Parameter(description = "csv, which is the default, or parquet")
  @Nullable String format;

  public TypedFormat format() {
    return Queries.choice("format", format, TypedFormat.class).orElse(TypedFormat.CSV);
  }
}
