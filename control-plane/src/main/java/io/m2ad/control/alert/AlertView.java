package io.m2ad.control.alert;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.m2ad.protocol.Alert;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An alert with what the control plane makes of it, and what people have said of it. */
@Schema(name = "Alert")
public record AlertView(
    @JsonUnwrapped Alert alert,
    @JsonUnwrapped Appraisal appraisal,
    @Schema(description = "fault, false-alarm or new-normal") @Nullable String feedback,
    @JsonUnwrapped FeedbackNotes notes,
    @Nullable String acknowledgedBy,
    @Nullable Instant acknowledgedAt,
    @Schema(description = "How many it has") int comments,
    @JsonUnwrapped Handling handling) {
  AlertView with(Appraisal other) {
    return new AlertView(
        alert, other, feedback, notes, acknowledgedBy, acknowledgedAt, comments, handling);
  }
}
