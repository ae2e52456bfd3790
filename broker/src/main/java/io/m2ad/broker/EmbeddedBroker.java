package io.m2ad.broker;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.api.core.TransportConfiguration;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.WildcardConfiguration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.postoffice.QueueBinding;
import org.apache.activemq.artemis.core.remoting.impl.netty.NettyAcceptorFactory;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.ActiveMQServers;
import org.apache.activemq.artemis.core.server.JournalType;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;

/** Apache Artemis in this process, speaking MQTT alone. What it acknowledges is on disk. */
public final class EmbeddedBroker implements AutoCloseable {
  public static final String ADMIN = "admin";

  private static final int LARGEST_PACKET = 64 << 20;

  /** Messages beyond this much memory are paged to disk. */
  private static final long MEMORY_BYTES = 64 << 20;

  private final ActiveMQServer server;

  private EmbeddedBroker(ActiveMQServer server) {
    this.server = server;
  }

  /** Starts a broker that goes on from what {@code folder} holds, for the user {@link #ADMIN}. */
  public static EmbeddedBroker start(Path folder, String host, int port, String password)
      throws IOException {
    EmbeddedBroker broker =
        new EmbeddedBroker(
            ActiveMQServers.newActiveMQServer(
                configuration(folder, host, port), null, new AdminOnly(password), true));
    broker.server.registerBrokerPlugins(
        List.of(new LiveCopiesUnretained(), new OrderedDelivery(broker.server)));
    try {
      broker.server.start();
    } catch (Exception e) {
      throw new IOException("the broker did not start: " + e.getMessage(), e);
    }
    // Artemis only logs a failure to read its journal or to listen.
    if (!broker.server.isActive()
        || !broker.server.getRemotingService().getAcceptor("mqtt").isStarted()) {
      broker.close();
      throw new IOException(
          "the broker did not start on %s, port %d, from %s".formatted(host, port, folder));
    }
    return broker;
  }

  private static Configuration configuration(Path folder, String host, int port) {
    Map<String, Object> socket =
        Map.of(
            "host",
            host,
            "port",
            port,
            "protocols",
            "MQTT",
            "useEpoll",
            false,
            "useKQueue",
            false,
            "remotingThreads",
            2);
    // Paho can give an alias to a topic in a message that it then never sends.
    Map<String, Object> mqtt = Map.of("topicAliasMaximum", 0, "maximumPacketSize", LARGEST_PACKET);
    ConfigurationImpl configuration = new ConfigurationImpl();
    configuration.setBrokerInstance(folder.toAbsolutePath().toFile());

    return configuration
        .setName("m2ad")
        // MQTT's own. Translated to Artemis's, a retained topic with a dot in it matches no "+".
        .setWildCardConfiguration(
            new WildcardConfiguration().setDelimiter('/').setSingleWord('+').setAnyWords('#'))
        .setJournalType(JournalType.NIO)
        .setJournalBufferTimeout_NIO(200_000)
        .setJournalPoolFiles(4)
        .setJMXManagementEnabled(false)
        .setGlobalMaxSize(MEMORY_BYTES)
        // The default of 90 % would block every publisher on a large disk with plenty left.
        .setMaxDiskUsage(-1)
        .setThreadPoolMaxSize(8)
        .addAddressSetting(
            "#",
            new AddressSettings()
                .setDeadLetterAddress(SimpleString.of(""))
                .setExpiryAddress(SimpleString.of(""))
                .setMaxDeliveryAttempts(-1))
        .addAcceptorConfiguration(
            new TransportConfiguration(
                NettyAcceptorFactory.class.getName(),
                new HashMap<>(socket),
                "mqtt",
                new HashMap<>(mqtt)));
  }

  /** How many of a client's subscriptions are being served now. */
  public int liveSubscriptions(String clientId) {
    return (int)
        server
            .getPostOffice()
            .getAllBindings()
            .filter(
                binding ->
                    binding instanceof QueueBinding bound
                        && bound.getQueue().getName().toString().startsWith(clientId + ".")
                        && bound.getQueue().getConsumerCount() > 0)
            .count();
  }

  @Override
  public void close() {
    try {
      server.stop();
    } catch (Exception e) {
      throw new IllegalStateException("the broker did not stop cleanly", e);
    }
  }
}
