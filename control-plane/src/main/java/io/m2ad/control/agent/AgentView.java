package io.m2ad.control.agent;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.m2ad.protocol.AgentReport;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An agent as the API shows it. Until its first report, only its name is known. */
@Schema(name = "Agent")
public record AgentView(
    String site,
    @Schema(enumeration = {"enrolled", "ok", "degraded", "silent"}) String state,
    @Schema(description = "Whether it has a broker login of its own") boolean enrolled,
    @Nullable Instant lastContact,
    @Schema(description = "How far its clock was ahead then; 0 under a minute")
        long clockAheadSeconds,
    @Nullable AgentLogin login,
    @Schema(description = "Whether more than one gateway reports under its name") boolean duplicate,
    @Schema(description = "Of its configuration on the server") @Nullable Integer newestVersion,
    @JsonUnwrapped AgentReport report) {
  private static final Duration CLOCK_TOLERANCE = Duration.ofMinutes(1);

  public static AgentView of(Agents.Agent agent) {
    Instant heard = agent.heardAt();
    Duration ahead = heard == null ? Duration.ZERO : Duration.between(heard, agent.report().time());
    return new AgentView(
        agent.site(),
        agent.state(),
        agent.enrolled(),
        heard == null ? null : heard.truncatedTo(ChronoUnit.SECONDS),
        ahead.abs().compareTo(CLOCK_TOLERANCE) < 0 ? 0 : ahead.toSeconds(),
        agent.login(),
        agent.clash() != null,
        agent.newestVersion(),
        agent.report().shown(Stream.ofNullable(agent.clash()).toList()));
  }
}
