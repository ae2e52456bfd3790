package io.m2ad.control.agent;

import io.m2ad.protocol.GatewayState;
import java.util.List;

/** Something has happened to an agent, or to the logins at the broker. */
public sealed interface AgentEvent {
  /** {@code state} is as an agent shows it, or "retired". */
  record Changed(String site, String source, String state) implements AgentEvent {}

  /** It has fallen silent, is back, or is retired, which the assets that it feeds must show. */
  record ContactChanged(String site, List<String> assets) implements AgentEvent {}

  /** An agent that expects an answer has reported. */
  record Reported(String site, String source, GatewayState gateway) implements AgentEvent {}

  /** Its configuration has a new version. */
  record Configured(String site, String source) implements AgentEvent {}

  record LoginsChanged() implements AgentEvent {}
}
