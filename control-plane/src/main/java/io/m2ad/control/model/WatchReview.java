package io.m2ad.control.model;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An entry of the watch list, with what a person has decided on it. */
@Schema(name = "ReviewedWatchEntry")
public record WatchReview(
    String id,
    @JsonUnwrapped Watched entry,
    @Schema(
            enumeration = {"open", "watching", "accepted"},
            description = "open: nobody has decided on it, or it has grown by half since")
        String status,
    @Schema(description = "The last one on this entry, also if it has grown since")
        @Nullable Decision decision) {
  public static final String OPEN = "open";
  public static final String WATCHING = "watching";
  public static final String ACCEPTED = "accepted";

  @Schema(name = "WatchDecision")
  public record Decision(
      String by,
      Instant at,
      @Nullable String note,
      @Schema(description = "The entry's at that time") double size) {}
}
