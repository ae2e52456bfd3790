package io.m2ad.control.web.history;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.m2ad.control.web.http.HistoryQuery;
import io.m2ad.control.web.http.Queries;
import io.m2ad.control.workflow.edits.HistoryImport;
import io.m2ad.control.workflow.edits.HistoryImports;
import io.m2ad.control.workflow.uploads.UploadedFile;
import io.m2ad.core.series.Interval;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.AssetId;
import jakarta.ws.rs.QueryParam;
import java.io.IOException;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** The query parameters of an import that no asset remembers. */
public class ImportQuery {
  @QueryParam("from")
  @Parameter(description = "The first time that is read, such as 2026-03-01 or 2026-03-01T10:00Z")
  @Nullable String from;

  @QueryParam("to")
  @Parameter(description = "The first time that is not read")
  @Nullable String to;

  @QueryParam("interval")
  @Parameter(
      description =
          "An asset that is not there is made with this interval, such as 1h; auto takes an hour,"
              + " or the distance of the readings if that is longer")
  @Nullable String interval;

  UploadedFile file(byte[] body, HistoryQuery query) {
    return new UploadedFile(
        body, query.settings().put("from", Queries.text(from)).put("to", Queries.text(to)));
  }

  HistoryImport into(
      AssetId id, byte[] body, HistoryQuery query, HistoryImports imports, HistoryImports.Use use)
      throws IOException {
    return makesAsset()
        ? imports.makeAndImport(id, file(body, query), interval(), use)
        : imports.importTable(id, file(body, query), use);
  }

  boolean makesAsset() {
    return Queries.text(interval) != null;
  }

  /** Null leaves it to the file. */
  @Nullable Interval interval() {
    if ("auto".equals(interval)) {
      return null;
    }
    return Fields.of(JsonNodeFactory.instance.objectNode().put("interval", Queries.text(interval)))
        .parsed("interval", Interval::parse)
        .orElse(null);
  }
}
