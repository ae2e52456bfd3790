package io.m2ad.control.agent;

import io.m2ad.control.platform.store.Columns;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An agent's login at the broker, without its password. */
@Schema(name = "AgentLogin")
public record AgentLogin(
    String username,
    @Schema(description = "Whether the agent has yet to make its password") boolean pending,
    @Schema(description = "The login from before the last rotation")
        @Nullable String previousUsername,
    @Nullable Instant previousEndsAt) {

  /** Null if the agent has none. */
  static @Nullable AgentLogin of(ResultSet row) throws SQLException {
    String username = row.getString("username");
    boolean pending = row.getString("password_hash") == null;
    return username == null && pending
        ? null
        : new AgentLogin(
            username != null
                ? username
                : Agents.username(row.getString("site"), row.getString("source")),
            pending,
            row.getString("previous_username"),
            Columns.atOrNull(row, "previous_ends_at"));
  }

  public boolean overlapsAt(Instant now) {
    return previousEndsAt != null && previousEndsAt.isAfter(now);
  }
}
