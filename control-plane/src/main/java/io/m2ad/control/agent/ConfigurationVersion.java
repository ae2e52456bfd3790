package io.m2ad.control.agent;

import io.m2ad.control.platform.store.Columns;
import io.m2ad.protocol.GatewayState;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One version of an agent's configuration, as the API shows it. */
@Schema(name = "AgentConfiguration")
public record ConfigurationVersion(
    int version,
    @Schema(
            description = "As the agent last reported",
            enumeration = {"waiting", "trying", "running", "refused", "earlier"})
        String state,
    @Schema(description = "Why the agent did not take it") @Nullable String refusal,
    String author,
    @Nullable String note,
    Instant createdAt,
    String yaml) {

  static ConfigurationVersion of(ResultSet row, Agents.Agent agent) throws SQLException {
    int version = row.getInt("version");
    String refusal = row.getString("refusal");
    GatewayState.ConfigurationId id =
        new GatewayState.ConfigurationId(version, row.getString("digest"));
    GatewayState gateway = agent.report().gateway();
    String state;
    if (gateway != null && id.equals(gateway.running())) {
      state = "running";
    } else if (gateway != null && id.equals(gateway.trying())) {
      state = "trying";
    } else if (refusal != null) {
      state = "refused";
    } else {
      state = Objects.equals(agent.newestVersion(), version) ? "waiting" : "earlier";
    }
    return new ConfigurationVersion(
        version,
        state,
        refusal,
        row.getString("author"),
        row.getString("note"),
        Columns.at(row, "created_at"),
        row.getString("yaml"));
  }
}
