package io.m2ad.edge.republish;

import io.m2ad.protocol.link.ConnectionHooks;
import io.m2ad.protocol.link.MqttLink;
import io.m2ad.protocol.link.Session;
import java.nio.file.Path;
import java.time.Clock;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Keeps the plant's own broker up to date with the site's conditions. Nothing waits for it. */
public final class Republisher implements AutoCloseable {
  private static final long EVERY_MILLIS = 200;
  private static final int LARGEST_COMMAND = 64 << 10;

  private final Dialect dialect;
  private final MqttLink link;
  private int connections;
  private long publishAt = Long.MIN_VALUE;

  public Republisher(RepublishSettings settings, String clientId, Path dataDir, Clock clock) {
    Dialect chosen =
        settings.format() == RepublishSettings.Format.PLAIN
            ? new PlainTopics(settings.topic(), dataDir)
            : new SparkplugNode(settings, clock);
    this.dialect = chosen;
    this.link =
        MqttLink.openWith(
            chosen,
            settings.broker(),
            new Session(clientId, false, chosen.filters(), LARGEST_COMMAND, settings.version()),
            delivery -> {
              chosen.hear(delivery);
              delivery.acknowledgement().run();
            });
  }

  public void publish(ConditionBoard board, long steadyMillis) {
    if (steadyMillis < publishAt || !link.isConnected()) {
      return;
    }
    publishAt = steadyMillis + EVERY_MILLIS;
    if (connections != link.connections()) {
      connections = link.connections();
      dialect.forget();
    }
    dialect.publish(board, link);
  }

  /** Why it is not connected; null if it is. */
  public @Nullable String trouble() {
    return link.trouble();
  }

  @Override
  public void close() {
    if (link.isConnected()) {
      ConnectionHooks.Will last = dialect.farewell();
      link.publish(last.topic(), last.payload(), last.retained())
          .orTimeout(2, TimeUnit.SECONDS)
          .exceptionally(unanswered -> null)
          .join();
    }
    link.close();
  }
}
