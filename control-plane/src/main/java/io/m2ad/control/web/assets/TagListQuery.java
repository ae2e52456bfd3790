package io.m2ad.control.web.assets;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.m2ad.control.web.http.Queries;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.table.ReadOptions;
import io.m2ad.core.table.TagList;
import jakarta.ws.rs.QueryParam;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** The query parameters that say how a tag list is read. */
public class TagListQuery {
  @QueryParam("preview")
  @Parameter(description = "true says what would change, and changes nothing")
  @Nullable String preview;

  @QueryParam("decimal")
  @Parameter(description = "point or comma")
  @Nullable String decimal;

  @QueryParam("encoding")
  @Parameter(description = "The code page of text that is not Unicode; windows-1252 if not given")
  @Nullable String encoding;

  @QueryParam("tagColumn")
  @Parameter(description = "The header of the tags")
  @Nullable String tagColumn;

  @QueryParam("assetColumn")
  @Parameter(description = "The header of the machines, or none")
  @Nullable String assetColumn;

  @QueryParam("displayNameColumn")
  @Parameter(description = "The header of the display names, or none")
  @Nullable String displayNameColumn;

  @QueryParam("unitColumn")
  @Parameter(description = "The header of the units, or none")
  @Nullable String unitColumn;

  @QueryParam("componentColumn")
  @Parameter(description = "The header of the components, or none")
  @Nullable String componentColumn;

  @QueryParam("warningAboveColumn")
  @Parameter(description = "The header of the upper warning limits, or none")
  @Nullable String warningAboveColumn;

  @QueryParam("tripAboveColumn")
  @Parameter(description = "The header of the upper trip limits, or none")
  @Nullable String tripAboveColumn;

  @QueryParam("warningBelowColumn")
  @Parameter(description = "The header of the lower warning limits, or none")
  @Nullable String warningBelowColumn;

  @QueryParam("tripBelowColumn")
  @Parameter(description = "The header of the lower trip limits, or none")
  @Nullable String tripBelowColumn;

  boolean isPreview() {
    return Queries.flag("preview", preview).orElse(false);
  }

  TagList read(byte[] upload) throws IOException {
    Map<String, String> chosen = new LinkedHashMap<>();
    chosen.compute("tag", (field, none) -> Queries.text(tagColumn));
    chosen.compute("asset", (field, none) -> Queries.text(assetColumn));
    chosen.compute("displayName", (field, none) -> Queries.text(displayNameColumn));
    chosen.compute("unit", (field, none) -> Queries.text(unitColumn));
    chosen.compute("component", (field, none) -> Queries.text(componentColumn));
    chosen.compute("warningAbove", (field, none) -> Queries.text(warningAboveColumn));
    chosen.compute("tripAbove", (field, none) -> Queries.text(tripAboveColumn));
    chosen.compute("warningBelow", (field, none) -> Queries.text(warningBelowColumn));
    chosen.compute("tripBelow", (field, none) -> Queries.text(tripBelowColumn));
    Fields settings =
        Fields.of(
            JsonNodeFactory.instance
                .objectNode()
                .put("decimal", Queries.text(decimal))
                .put("encoding", Queries.text(encoding)));
    return TagList.read(
        "the upload", upload, ReadOptions.from(settings, ReadOptions.Voice.QUERY), chosen);
  }
}
