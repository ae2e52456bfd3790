package io.m2ad.control.workflow.edits;

import io.m2ad.core.settings.SignalLimits;
import io.m2ad.core.table.Notes;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What the import of a tag list did, or would do. */
@Schema(name = "TagListImport")
public record TagListImport(
    @Schema(description = "Signals whose description changes") int changed,
    @Schema(description = "Signals that are described so already") int unchanged,
    @Schema(description = "Lines that are for no signal here; the notes name some") int skipped,
    @Schema(description = "The first 200 that change, as they then are") List<Described> signals,
    @Schema(description = "The header that was taken for each field") Map<String, String> columns,
    List<String> unusedColumns,
    List<Notes.Note> notes) {
  static final int MOST_LISTED = 200;

  @Schema(name = "DescribedSignal")
  public record Described(
      String asset,
      String signal,
      @Nullable String displayName,
      @Nullable String unit,
      @Nullable String component,
      SignalLimits limits) {}

  public TagListImport withNotes(UnaryOperator<List<Notes.Note>> change) {
    return new TagListImport(
        changed, unchanged, skipped, signals, columns, unusedColumns, change.apply(notes));
  }
}
