package io.m2ad.edge;

import io.m2ad.core.access.Secrets;
import io.m2ad.edge.input.OffThread;
import io.m2ad.protocol.AgentInstructions;
import io.m2ad.protocol.AgentInstructions.Configuration;
import io.m2ad.protocol.Expiry;
import io.m2ad.protocol.GatewayState;
import io.m2ad.protocol.GatewayState.ConfigurationTexts;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.MalformedMessageException;
import io.m2ad.protocol.link.Delivery;
import io.m2ad.protocol.link.MqttLink;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.HexFormat;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows the control plane's instructions, and says in each report how far that has come. */
final class Steering {
  private static final Logger LOG = LoggerFactory.getLogger(Steering.class);

  private final String process = HexFormat.of().formatHex(Secrets.bytes(8));
  private final CompletableFuture<String> host =
      CompletableFuture.supplyAsync(Steering::hostName, OffThread.threadFor("host-name"));
  private final Supplier<EdgeConfig> config;
  private final AgentLogins logins;
  private final Resending resending;
  private final Answers answers;
  private final @Nullable Reconfiguration reconfiguration;
  private final @Nullable String shared;
  private final @Nullable String sharedDigest;
  private boolean textsWanted;

  /** {@code reconfiguration} is null unless the gateway's file opts in. */
  Steering(
      Supplier<EdgeConfig> config,
      AgentLogins logins,
      Resending resending,
      Answers answers,
      @Nullable Reconfiguration reconfiguration) {
    this.config = config;
    this.logins = logins;
    this.resending = resending;
    this.answers = answers;
    this.reconfiguration = reconfiguration;
    Origin origin = config.get().origin();
    this.shared = origin == null ? null : origin.file().shared;
    this.sharedDigest = shared == null ? null : GatewayState.digestOf(shared);
  }

  /** It may ask a name server, which may hang. */
  private static String hostName() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException e) {
      return "";
    }
  }

  void follow(Delivery delivery, Moment now) {
    AgentInstructions told;
    try {
      told = Json.decode(delivery.payload(), AgentInstructions.class);
    } catch (MalformedMessageException e) {
      LOG.warn("A message on {} is passed over: {}", delivery.topic(), e.reason());
      return;
    }
    if (told.stored() != null) {
      resending.follow(told.stored());
      answers.answered(now);
    }
    textsWanted = told.wantsTexts();
    if (reconfiguration != null) {
      logins.follow(told.login());
      if (told.configuration() != null) {
        reconfiguration.offer(told.configuration());
      }
    }
  }

  /** Whether a report should be repeated soon, as something waits for its answer. */
  boolean isWaiting(Moment now) {
    return answers.isAwaited(now)
        && (resending.mark() != null
            || reconfiguration != null
            || config.get().republish() != null);
  }

  /** {@code room} is how many bytes its texts may take. */
  GatewayState state(MqttLink link, int room) {
    Configuration running = reconfiguration == null ? null : reconfiguration.running();
    Origin origin = config.get().origin();
    return new GatewayState(
        process,
        host.getNow(""),
        reconfiguration != null,
        link.username(),
        running == null ? null : running.id(),
        reconfiguration == null ? null : reconfiguration.trying(),
        reconfiguration == null ? null : reconfiguration.refused(),
        sharedDigest,
        textsWanted ? texts(running, room) : null,
        logins.offer(),
        resending.mark(),
        resending.last(),
        Stream.concat(
                link
                    .brokerCertificate()
                    .map(shown -> Expiry.of(Expiry.OF_THE_BROKER, shown))
                    .stream(),
                origin == null ? Stream.empty() : origin.certificates().stream())
            .toList());
  }

  private @Nullable ConfigurationTexts texts(@Nullable Configuration running, int room) {
    ConfigurationTexts texts =
        new ConfigurationTexts(shared, running == null ? null : running.yaml());
    return Json.encode(texts).length <= room ? texts : null;
  }

  Stream<String> problems(Moment now) {
    return Stream.ofNullable(resending.problem(now));
  }
}
