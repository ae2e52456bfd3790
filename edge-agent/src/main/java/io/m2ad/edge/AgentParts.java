package io.m2ad.edge;

import io.m2ad.edge.input.Input;
import io.m2ad.edge.input.OffThread;
import io.m2ad.edge.republish.ConditionBoard;
import io.m2ad.edge.republish.RepublishSettings;
import io.m2ad.edge.republish.Republisher;
import io.m2ad.protocol.AgentInstructions;
import io.m2ad.protocol.link.Delivery;
import io.m2ad.protocol.link.MqttLink;
import java.io.IOException;
import java.time.Clock;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The agent's working parts, wired together. One thread calls them all. */
final class AgentParts implements Reconfiguration.Parts, AutoCloseable {
  final Outbox outbox;
  final Collector collector;
  final Forwarder forwarder;

  private final Clock clock;
  private final Answers answers = new Answers();
  private final ConditionBoard board = new ConditionBoard();
  private final AgentLogins logins;
  private final Resending resending;
  private final @Nullable Reconfiguration reconfiguration;
  private final Steering steering;
  private final Reporter reporter;
  private EdgeConfig config;
  private @Nullable Republisher republisher;

  /** 1 once it has begun to take the conditions on a connection that it had already. */
  private int subscriptions;

  AgentParts(EdgeConfig own, Clock clock) throws IOException {
    StoredConfiguration stored = new StoredConfiguration(own.dataDir());
    StoredConfiguration.Start start = stored.start(own);
    this.clock = clock;
    this.config = start.config();
    this.outbox = new Outbox(config.dataDir());
    outbox.refusals.keepOnly(config::mayFeed);
    this.logins = new AgentLogins(config);
    this.resending = new Resending(() -> config, outbox, Moment.of(clock));
    Origin origin = own.origin();
    this.reconfiguration =
        origin == null || origin.file().allowance == null
            ? null
            : new Reconfiguration(origin.file(), stored, start, this);
    this.steering = new Steering(() -> config, logins, resending, answers, reconfiguration);
    this.collector = new Collector(config, outbox, OffThread::threadFor, Moment.of(clock));
    this.forwarder = new Forwarder(() -> config, outbox, logins, resending, collector::refused);
    this.reporter = new Reporter(() -> config, collector, outbox, steering, Moment.of(clock));
    this.republisher = republisherOf(config);
  }

  /** One round of all. Says whether there is more to do at once. */
  boolean work() {
    MqttLink link = forwarder.link();
    boolean busy = collector.collect(Moment.of(clock));
    Moment now = Moment.of(clock);
    answers.look(link, now);
    forwarder.receive(now, delivery -> read(delivery, now));
    if (resending.tend(now)) {
      forwarder.startOver();
    }
    // After a restore, the job must get the lost rows before any newer one.
    if (!resending.isQueueing() && !(answers.isAwaited(now) && resending.mark() != null)) {
      busy |= forwarder.forward(now);
    }
    if (reconfiguration != null) {
      reconfiguration.tend(now);
    }
    logins.tend(link, now);
    board.look(
        link.connections() + subscriptions,
        answers.isLive(config.reportEvery(), now),
        now.steady());
    if (republisher != null) {
      republisher.publish(board, now.steady());
    }
    reporter.report(link, this::republishTrouble, now);
    return busy || resending.isQueueing();
  }

  private void read(Delivery delivery, Moment now) {
    if (delivery.topic().equals(AgentInstructions.topic(config.site(), config.source()))) {
      steering.follow(delivery, now);
    } else {
      board.hear(delivery, now.steady());
    }
  }

  @Override
  public void apply(EdgeConfig next, Map<String, Input> opened, Moment now) {
    EdgeConfig before = config;
    config = next;
    if (!Objects.equals(before.republish(), next.republish())) {
      if (republisher != null) {
        republisher.close();
      }
      republisher = republisherOf(next);
      subscriptions += forwarder.listen() ? 1 : 0;
    }
    collector.reconfigure(next, opened, now);
    outbox.refusals.keepOnly(next::mayFeed);
    reporter.sayUnitsAgain();
  }

  private @Nullable Republisher republisherOf(EdgeConfig of) {
    RepublishSettings settings = of.republish();
    return settings == null
        ? null
        : new Republisher(settings, of.clientId(false) + ":conditions", of.dataDir(), clock);
  }

  @Override
  public @Nullable String troubleOf(String input) {
    return collector.troubleOf(input);
  }

  @Override
  public @Nullable String republishTrouble() {
    return republisher == null ? null : republisher.trouble();
  }

  @Override
  public void close() {
    Republisher last = republisher;
    try (collector;
        forwarder;
        last) {
      if (reconfiguration != null) {
        reconfiguration.close();
      }
    }
  }
}
