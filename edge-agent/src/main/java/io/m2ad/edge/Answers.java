package io.m2ad.edge;

import io.m2ad.protocol.link.MqttLink;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Knows whether the control plane answers the agent's reports. Times are by the steady clock. */
final class Answers {
  /**
   * After so long, rows go out without it, as the job scores them while the control plane is down.
   */
  private static final long PATIENCE_MILLIS = 10_000;

  private static final long SLACK_MILLIS = 15_000;

  private int connection;
  private boolean connected;
  private @Nullable Long awaitedSince;
  private @Nullable Long answeredAt;

  /** Before anything that has come is read. */
  void look(MqttLink link, Moment now) {
    connected = link.isConnected();
    if (connection != link.connections()) {
      connection = link.connections();
      answeredAt = null;
      // A link that keeps breaking must not keep the rows waiting.
      awaitedSince = awaitedSince == null ? Long.valueOf(now.steady()) : awaitedSince;
    }
  }

  void answered(Moment now) {
    answeredAt = now.steady();
    awaitedSince = null;
  }

  /** Whether it has just connected, and has had no answer yet. */
  boolean isAwaited(Moment now) {
    return awaitedSince != null && now.steady() - awaitedSince < PATIENCE_MILLIS;
  }

  /** Whether it is connected, and no two reports in a row have gone unanswered. */
  boolean isLive(Duration reportEvery, Moment now) {
    return connected
        && answeredAt != null
        && now.steady() - answeredAt < 2 * reportEvery.toMillis() + SLACK_MILLIS;
  }
}
