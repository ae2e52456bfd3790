package io.m2ad.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.m2ad.core.io.Sha256;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The part of an {@link AgentReport} that the control plane answers with {@link AgentInstructions}.
 *
 * @param process made anew at each start, so that two gateways under one name can be told apart
 * @param host the machine's name
 * @param managed whether its file lets the server configure it and rotate its login
 * @param login the user name with which it is connected
 * @param running the server's configuration that it runs; null if it runs its own file
 * @param trying the one that it is checking
 * @param refused the last one that it did not take
 * @param fileDigest of its own file without the secrets; null if it does not share that
 * @param texts only when the control plane has asked for them
 * @param offer only while the control plane waits for it
 * @param delivered null until it has had an answer
 * @param resend what it did when it last found that the control plane might lack rows
 */
public record GatewayState(
    String process,
    String host,
    boolean managed,
    @Nullable String login,
    @Nullable ConfigurationId running,
    @Nullable ConfigurationId trying,
    @Nullable RefusedConfiguration refused,
    @Nullable String fileDigest,
    @Nullable ConfigurationTexts texts,
    @Nullable LoginOffer offer,
    @Nullable DeliveryMark delivered,
    @Nullable Resend resend,
    List<Expiry> certificates) {

  /** After a restore, a version's number may be given again, so its text's digest goes with it. */
  public record ConfigurationId(int version, String digest) {
    public static ConfigurationId of(int version, String yaml) {
      return new ConfigurationId(version, digestOf(yaml));
    }
  }

  /** {@code cause} names the place in the configuration. */
  public record RefusedConfiguration(ConfigurationId id, String cause) {}

  /** Its own file without the secrets, and the server's configuration that it runs. */
  public record ConfigurationTexts(@Nullable String file, @Nullable String running) {}

  /** The agent makes its next password itself, so that this never leaves the gateway. */
  public record LoginOffer(String username, String passwordHash) {}

  /**
   * How far its deliveries have come.
   *
   * @param run of the control plane; the agent has queued again all that this run may lack
   * @param mark the time of its last receipt, in milliseconds that only rise; 0 if it has had none
   */
  public record DeliveryMark(String run, long mark) {}

  /**
   * Rows that were queued again. Times are those of delivery, by the agent's clock.
   *
   * @param since the control plane had all that was delivered until then; null if it knew of none
   * @param gapUntil what was delivered from {@code since} until then was no longer kept; null if
   *     all was
   */
  public record Resend(
      Instant time, long rows, @Nullable Instant since, @Nullable Instant gapUntil) {
    private static final Duration GAP_STANDS = Duration.ofDays(7);

    /** In words, for a week after it was found. */
    public Optional<String> gapAt(Instant now) {
      return gapUntil == null || now.minus(GAP_STANDS).isAfter(time)
          ? Optional.empty()
          : Optional.of(
              "since a restore, the server lacks the rows that were delivered %suntil %s, and the agent no longer has them; import them from elsewhere"
                  .formatted(since == null ? "" : "from " + since + " ", gapUntil));
    }
  }

  public static String digestOf(String text) {
    return Sha256.hex(text.getBytes(UTF_8)).substring(0, 16);
  }

  /** Without what is meant for the control plane alone. */
  public GatewayState shown() {
    return new GatewayState(
        process,
        host,
        managed,
        login,
        running,
        trying,
        refused,
        fileDigest,
        null,
        null,
        null,
        resend,
        certificates);
  }
}
