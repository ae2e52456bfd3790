package io.m2ad.control.alert;

import java.sql.ResultSet;
import java.sql.SQLException;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What a person has written beside a verdict. Blank text counts as none. */
public record FeedbackNotes(
    @Schema(description = "The part that was at fault") @Nullable String component,
    @Schema(description = "What was wrong with it") @Nullable String cause,
    @Schema(description = "What was done") @Nullable String action) {
  public static final FeedbackNotes NONE = new FeedbackNotes(null, null, null);

  public FeedbackNotes {
    component = stripped(component);
    cause = stripped(cause);
    action = stripped(action);
  }

  static FeedbackNotes in(ResultSet row) throws SQLException {
    return new FeedbackNotes(
        row.getString("feedback_component"),
        row.getString("feedback_cause"),
        row.getString("feedback_action"));
  }

  private static @Nullable String stripped(@Nullable String text) {
    return text == null || text.isBlank() ? null : text.strip();
  }
}
