package io.m2ad.control.workflow.edits;

import io.m2ad.core.table.Notes;
import io.m2ad.training.inspection.Inspection;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** How a table would be read. Nothing of it is stored. */
@Schema(name = "FilePreview")
public record FilePreview(@Schema(description = "In the file's order") List<Machine> machines) {
  @Schema(name = "MachinePreview")
  public record Machine(
      @Schema(description = "As the file calls it; null for a file of one asset")
          @Nullable String machine,
      String asset,
      @Schema(description = "Whether the rows would be added to an asset that is there")
          boolean exists,
      boolean hasModel,
      @Schema(description = "The asset's, as is ignore") List<String> covariates,
      List<String> ignore,
      @Schema(description = "What the reader left out or took for granted") List<Notes.Note> notes,
      Inspection inspection,
      @Schema(description = "Only one machine of a file has it") @Nullable Sketch plot) {}
}
