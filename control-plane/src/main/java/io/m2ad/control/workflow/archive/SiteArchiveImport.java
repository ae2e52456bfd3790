package io.m2ad.control.workflow.archive;

import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An archive's way into a site. Nothing of it is in the site until it has succeeded. */
public record SiteArchiveImport(
    long id,
    String site,
    @Schema(enumeration = {"receiving", "queued", "running", "undoing", "succeeded", "failed"})
        String state,
    @Schema(description = "How much of the archive has arrived, which is the next part's offset")
        long bytes,
    @Schema(description = "From 0 to 1, while it is running") double progress,
    @Schema(description = "Why it has failed, with the file and line") @Nullable String error,
    @Schema(description = "Those that it has made") List<String> assets,
    @Schema(description = "What else a person should know") List<String> notes,
    String requestedBy,
    Instant requestedAt) {
  public boolean open() {
    return !state.equals("succeeded") && !state.equals("failed");
  }
}
