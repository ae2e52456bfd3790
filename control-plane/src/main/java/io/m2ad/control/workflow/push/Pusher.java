package io.m2ad.control.workflow.push;

import io.m2ad.control.agent.ReadAsRecords;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.AssetEvent;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.model.Activations;
import io.m2ad.control.model.ModelEvent;
import io.m2ad.control.platform.broker.BrokerLink;
import io.m2ad.control.platform.cluster.Membership;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Isolation;
import io.m2ad.control.platform.work.Duty;
import io.m2ad.control.platform.work.Workers;
import io.m2ad.protocol.AssetConfig;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.link.MqttLink;
import io.quarkus.runtime.Startup;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Brings the job to each asset's intended model. The retained configuration names the model, the
 * job answers with its status, and the {@link ModelSupply} sends the file if the job lacks it. Any
 * step may be lost or doubled.
 */
@Singleton
@Startup
public final class Pusher {
  /** How long the job has to confirm before it is asked again; this doubles up to the longest. */
  static final Duration FIRST_PAUSE = Duration.ofSeconds(10);

  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(10);

  private static final String WORKER = "pusher";

  private final Database db;
  private final Assets assets;
  private final Activations activations;
  private final Pushes pushes;
  private final Announcements announcements;
  private final BrokerLink broker;
  private final Membership membership;
  private final Clock clock;

  private final Map<AssetId, Reminder> reminders = new HashMap<>();
  private int connections;
  private List<Integer> members = List.of();

  private record Reminder(int version, Instant due, Duration pause) {}

  Pusher(
      Database db,
      Assets assets,
      Activations activations,
      Pushes pushes,
      Announcements announcements,
      BrokerLink broker,
      Membership membership,
      Workers workers,
      Clock clock) {
    this.db = db;
    this.assets = assets;
    this.activations = activations;
    this.pushes = pushes;
    this.announcements = announcements;
    this.broker = broker;
    this.membership = membership;
    this.clock = clock;
    workers.add(new Duty(WORKER, "the job gets no new models and settings"), this::round);
  }

  void follow(@Observes AssetEvent event) {
    if (event instanceof AssetEvent.Made
        || event instanceof AssetEvent.Defined
        || event instanceof AssetEvent.SiteDefined
        || event instanceof AssetEvent.Deleted
        || event instanceof AssetEvent.JobMustKnow
        || event instanceof AssetEvent.MaintenanceChanged) {
      announce(event.asset().id());
    } else if (event instanceof AssetEvent.Moved moved) {
      announce(moved.from());
    }
  }

  void follow(@Observes ReadAsRecords.Changed event) {
    announce(event.asset().id());
  }

  void follow(@Observes ModelEvent.ScoringChanged event) {
    announce(event.asset());
  }

  /** For an asset whose model has come to be unconfirmed. */
  void remindSoon() {
    db.wake(WORKER);
  }

  /** Keeps a message for an asset from following the configuration that has ended that asset. */
  synchronized void unlessOutdated(Asset asset, Runnable publishing) {
    if (assets
        .find(asset.key())
        .filter(now -> now.incarnation() == asset.incarnation() && now.id().equals(asset.id()))
        .isPresent()) {
      publishing.run();
    }
  }

  /**
   * For rows of an asset that may not register itself. The job drops them and those that follow,
   * until it gets a configuration. It is not retained, as such names have no bound.
   */
  public void disown(AssetId id) {
    db.afterCommit(() -> publishUnknown(id));
  }

  private synchronized void publishUnknown(AssetId id) {
    if (broker.anyLink().isConnected() && assets.find(id).isEmpty()) {
      broker.anyLink().offer(Channel.CONFIG.topic(id), Json.encode(AssetConfig.DELETED), false);
    }
  }

  /**
   * The leader tells the job before it answers a request, so that rows sent next find the change.
   */
  private void announce(AssetId id) {
    announcements.add(id);
    db.afterCommit(this::publishWaiting);
    db.wake(WORKER);
  }

  private void publishWaiting() {
    if (broker.link().isConnected()) {
      announcements.take().forEach(this::publishAmongOthers);
    }
  }

  private void publishAmongOthers(AssetId id) {
    Isolation.attempt("The announcement of " + id, () -> publish(id));
  }

  /** The asset's configuration and calibration, as they are stored now. */
  private synchronized void publish(AssetId id) {
    MqttLink link = broker.link();
    if (!link.isConnected()) {
      // Every asset is announced when the link comes up.
      return;
    }
    Announcement told =
        db.read(
            () ->
                assets
                    .find(id)
                    .map(
                        asset ->
                            new Announcement(
                                pushes.config(asset),
                                activations.calibration(asset).map(Json::encode).orElse(null)))
                    // An empty message clears the retained one.
                    .orElseGet(() -> new Announcement(AssetConfig.DELETED, new byte[0])));
    // The configuration goes first, since that of an asset that is made anew clears what the job
    // holds.
    link.offer(Channel.CONFIG.topic(id), Json.encode(told.config), true);
    if (told.calibration != null) {
      link.offer(Channel.CALIBRATION.topic(id), told.calibration, true);
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Announcement(AssetConfig config, byte @Nullable [] calibration) {}

  private Duration round() {
    if (!broker.link().isConnected()) {
      return Workers.UNTIL_WOKEN;
    }
    int current = broker.link().connections();
    List<Integer> running = membership.lastSeen();
    publishWaiting();
    if (connections != current || !running.containsAll(members)) {
      // The broker may have come back without its retained messages, or a control plane may have
      // died with a model that it had not yet sent.
      assets.ids().forEach(this::publishAmongOthers);
      assets.deleted().forEach(this::publish);
      connections = current;
    }
    members = running;
    return remind();
  }

  /** Gives the time until the next reminder. */
  private Duration remind() {
    Instant now = clock.instant();
    Map<AssetId, Integer> unconfirmed = assets.unconfirmed();
    reminders.keySet().retainAll(unconfirmed.keySet());
    unconfirmed.forEach(
        (id, version) -> {
          Reminder reminder = reminders.get(id);
          if (reminder == null || reminder.version != version) {
            reminders.put(id, new Reminder(version, now.plus(FIRST_PAUSE), FIRST_PAUSE));
          } else if (!now.isBefore(reminder.due)) {
            publishAmongOthers(id);
            Duration pause =
                Collections.min(List.of(LONGEST_PAUSE, reminder.pause.multipliedBy(2)));
            reminders.put(id, new Reminder(version, now.plus(pause), pause));
          }
        });
    return reminders.values().stream()
        .map(reminder -> Duration.between(now, reminder.due))
        .min(Comparator.naturalOrder())
        .orElse(Workers.UNTIL_WOKEN);
  }
}
