package io.m2ad.protocol;

import org.jspecify.annotations.Nullable;

/**
 * What the control plane wants of an agent. It follows from the agent's last report, and answers
 * each one, so a message that is lost or repeated does no harm.
 *
 * @param stored null unless it answers a report
 * @param configuration null if the agent has the newest, or takes none
 * @param login null unless the agent should move to a new one
 * @param wantsTexts whether the next report should have its {@link GatewayState#texts}
 */
public record AgentInstructions(
    @Nullable Stored stored,
    @Nullable Configuration configuration,
    @Nullable NextLogin login,
    boolean wantsTexts) {

  /**
   * How far the database is known to hold the agent's deliveries.
   *
   * @param run changes at each start of the control plane, which may follow a restore
   * @param mark a {@link GatewayState.DeliveryMark#mark}; null if it has none
   */
  public record Stored(String run, @Nullable Long mark) {}

  /** One version of an agent's configuration. */
  public record Configuration(int version, String yaml) {
    public GatewayState.ConfigurationId id() {
      return GatewayState.ConfigurationId.of(version, yaml);
    }
  }

  /** {@code passwordHash} is the offer that was taken; null while the agent has made none. */
  public record NextLogin(String username, @Nullable String passwordHash) {}

  public static String topic(String site, String source) {
    return AgentReport.topic(site, source) + "/instructions";
  }
}
