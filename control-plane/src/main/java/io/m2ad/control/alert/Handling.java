package io.m2ad.control.alert;

import io.m2ad.control.platform.store.Columns;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Who has an alert in hand, and how. */
public record Handling(
    @Nullable String assignedTo,
    @Schema(description = "Null unless it is snoozed") @Nullable Snooze snooze,
    @Schema(description = "When it was first passed on, as nobody had seen to it")
        @Nullable Instant escalatedAt,
    @Schema(description = "The number of the work order that was raised from it")
        @Nullable String workOrder) {
  /** What {@link #of} reads, in a query of the alerts. */
  static final String ORDER_NUMBER =
      "(SELECT number FROM raised_orders WHERE alert_serial = serial) AS work_order";

  /** The SQL that ends a snooze. */
  static final String NO_SNOOZE = "snoozed_by = NULL, snoozed_until = NULL, snoozed_below = NULL";

  @Schema(name = "Snooze", description = "It ends at the first of its two ends")
  public record Snooze(
      String by,
      @Nullable Instant until,
      @Schema(description = "It ends when the alert's score over its threshold reaches this")
          @Nullable Double untilSeverity) {}

  static Handling of(ResultSet row) throws SQLException {
    String by = row.getString("snoozed_by");
    return new Handling(
        row.getString("assigned_to"),
        by == null
            ? null
            : new Snooze(
                by,
                Columns.atOrNull(row, "snoozed_until"),
                row.getObject("snoozed_below") == null ? null : row.getDouble("snoozed_below")),
        Columns.atOrNull(row, "escalated_at"),
        row.getString("work_order"));
  }
}
