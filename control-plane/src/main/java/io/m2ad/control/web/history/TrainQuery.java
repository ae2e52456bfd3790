package io.m2ad.control.web.history;

import io.m2ad.control.web.http.Queries;
import io.m2ad.control.workflow.edits.HistoryImports;
import jakarta.ws.rs.QueryParam;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** The query parameter by which an import keeps a first training from starting. */
public class TrainQuery {
  @QueryParam("train")
  @Parameter(description = "false: an asset with no model is then trained only on request")
  @Nullable String train;

  HistoryImports.Use use() {
    return Queries.flag("train", train).orElse(true)
        ? HistoryImports.Use.HISTORY
        : HistoryImports.Use.DRAFT;
  }
}
