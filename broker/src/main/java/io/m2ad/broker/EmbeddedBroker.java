package io.m2ad.broker;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.access.BrokerLogin;
import io.m2ad.core.access.Secrets;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.WildcardConfiguration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.postoffice.QueueBinding;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.ActiveMQServers;
import org.apache.activemq.artemis.core.server.JournalType;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;
import org.slf4j.LoggerFactory;

/** Apache Artemis in this process, speaking MQTT alone. What it acknowledges is on disk. */
public final class EmbeddedBroker implements AutoCloseable {
  public static final String ADMIN = "admin";

  /** Messages beyond this much memory are paged to disk. */
  private static final long MEMORY_BYTES = 64 << 20;

  private static final long CHORES_EVERY_MILLIS = 500;

  private final ActiveMQServer server;
  private final ScheduledExecutorService watch =
      Executors.newSingleThreadScheduledExecutor(
          work -> {
            Thread thread = new Thread(work, "broker-chores");
            thread.setDaemon(true);
            return thread;
          });

  private EmbeddedBroker(ActiveMQServer server) {
    this.server = server;
  }

  /** With one listener that has no TLS, and the logins in the folder's {@link BrokerLogin#FILE}. */
  public static EmbeddedBroker start(Path folder, String host, int port, String password)
      throws IOException {
    return start(
        folder, List.of(Listener.plain(host, port)), password, folder.resolve(BrokerLogin.FILE));
  }

  /**
   * Starts a broker that goes on from what {@code folder} holds, for the user {@link #ADMIN} and
   * those in {@code loginsFile}.
   */
  public static EmbeddedBroker start(
      Path folder, List<Listener> listeners, String adminPassword, Path loginsFile)
      throws IOException {
    Logins logins = new Logins(loginsFile);
    AtomicReference<ActiveMQServer> server = new AtomicReference<>();
    Permissions permissions =
        new Permissions(
            adminPassword,
            logins,
            () ->
                requireNonNull(server.get())
                    .getPostOffice()
                    .getAllBindings()
                    .map(binding -> binding.getUniqueName().toString()));
    EmbeddedBroker broker =
        new EmbeddedBroker(
            ActiveMQServers.newActiveMQServer(
                configuration(folder, listeners), null, permissions, true));
    server.set(broker.server);
    broker.server.getServiceRegistry().addIncomingInterceptor(new PlainTopicsOnly());
    broker.server.registerBrokerPlugins(
        List.of(new LiveCopiesUnretained(), new OrderedDelivery(broker.server)));
    try {
      broker.server.start();
    } catch (Exception e) {
      throw new IOException("the broker did not start: " + e.getMessage(), e);
    }
    // Artemis only logs a failure to read its journal or to listen.
    for (Listener listener : listeners) {
      if (!broker.server.isActive()
          || !broker.server.getRemotingService().getAcceptor(listener.name()).isStarted()) {
        broker.close();
        throw new IOException(
            "the broker did not start on %s, from %s".formatted(listener, folder));
      }
    }
    for (Runnable chore :
        List.of(
            new Revocations(broker.server, logins, permissions),
            new StalledQueues(broker.server))) {
      var unused =
          broker.watch.scheduleWithFixedDelay(
              () -> attempt(chore), 0, CHORES_EVERY_MILLIS, TimeUnit.MILLISECONDS);
    }
    return broker;
  }

  /** An exception would end its repeats. */
  private static void attempt(Runnable chore) {
    try {
      chore.run();
    } catch (RuntimeException e) {
      LoggerFactory.getLogger(EmbeddedBroker.class)
          .warn("A chore of the broker failed, and is tried again", e);
    }
  }

  private static Configuration configuration(Path folder, List<Listener> listeners) {
    ConfigurationImpl configuration = new ConfigurationImpl();
    listeners.forEach(listener -> configuration.addAcceptorConfiguration(listener.acceptor()));
    configuration.setBrokerInstance(folder.toAbsolutePath().toFile());

    return configuration
        .setName("m2ad")
        // MQTT's own. Translated to Artemis's, a retained topic with a dot in it matches no "+".
        .setWildCardConfiguration(
            new WildcardConfiguration().setDelimiter('/').setSingleWord('+').setAnyWords('#'))
        // A cached answer would outlast a revocation, and skip the client id's change.
        .setAuthenticationCacheSize(0)
        .setAuthorizationCacheSize(0)
        // Artemis lets this user do anything.
        .setClusterPassword(Secrets.make())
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
                .setMaxDeliveryAttempts(-1));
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
    watch.shutdownNow();
    try {
      server.stop();
    } catch (Exception e) {
      throw new IllegalStateException("the broker did not stop cleanly", e);
    }
  }
}
