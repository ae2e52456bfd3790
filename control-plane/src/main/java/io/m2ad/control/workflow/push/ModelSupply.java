package io.m2ad.control.workflow.push;

import io.m2ad.control.asset.ActionLog;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.model.Activation;
import io.m2ad.control.model.Activations;
import io.m2ad.control.platform.broker.BrokerLink;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Isolation;
import io.m2ad.control.platform.work.Duty;
import io.m2ad.control.platform.work.Workers;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.ModelPart;
import io.m2ad.protocol.ModelPush;
import io.m2ad.protocol.Progress;
import io.m2ad.protocol.link.MessageTooLargeException;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends the job the models that it lacks. A model may bring a year of rows with it, so this has a
 * thread of its own. A request that is lost here comes again with the {@link Pusher}'s reminder.
 */
@Singleton
@Startup
public final class ModelSupply {
  private static final Logger LOG = LoggerFactory.getLogger(ModelSupply.class);

  /** A model is not sent again so soon, since copies would fill the job's queue at the broker. */
  private static final Duration USUAL_WAY = Pusher.FIRST_PAUSE.dividedBy(2);

  /** Each part adds this, as the job may take only a few at each checkpoint. */
  private static final Duration PER_PART = Duration.ofMillis(100);

  /** Beyond so much that the broker has not yet taken, the models wait. */
  private static final long MOST_UNSENT_BYTES = 64 << 20;

  private static final Duration LOOK_AGAIN = Duration.ofSeconds(1);
  private static final String WORKER = "model-supply";

  private final Database db;
  private final Assets assets;
  private final ActionLog actions;
  private final Activations activations;
  private final Pushes pushes;
  private final StoredProgress progress;
  private final Pusher pusher;
  private final BrokerLink broker;
  private final Workers workers;
  private final Clock clock;

  private final SupplyQueue queue = new SupplyQueue();
  private final AtomicLong unsentBytes = new AtomicLong();

  /** Left by the link's thread, which must not wait for the database. */
  private final Queue<Runnable> afterRefusal = new ConcurrentLinkedQueue<>();

  ModelSupply(
      Database db,
      Assets assets,
      ActionLog actions,
      Activations activations,
      Pushes pushes,
      StoredProgress progress,
      Pusher pusher,
      BrokerLink broker,
      Workers workers,
      Clock clock) {
    this.db = db;
    this.assets = assets;
    this.actions = actions;
    this.activations = activations;
    this.pushes = pushes;
    this.progress = progress;
    this.pusher = pusher;
    this.broker = broker;
    this.workers = workers;
    this.clock = clock;
    workers.add(new Duty(WORKER, "the job gets no new models"), this::round);
  }

  /** For a job that has said that it lacks the intended model. It is sent after the commit. */
  public void request(Asset asset) {
    db.afterCommit(
        () -> {
          queue.add(asset.key());
          workers.wake(WORKER);
        });
    pusher.remindSoon();
  }

  /** For a job that has said that it holds the intended model. */
  public void confirm(Asset asset) {
    db.afterCommit(
        () -> {
          if (queue.confirm(asset.key())) {
            workers.wake(WORKER);
          }
        });
  }

  private Duration round() {
    for (Runnable work = afterRefusal.poll(); work != null; work = afterRefusal.poll()) {
      work.run();
    }
    Optional<Long> next =
        unsentBytes.get() < MOST_UNSENT_BYTES ? queue.next(clock.instant()) : Optional.empty();
    if (next.isEmpty()) {
      return queue.isEmpty() ? Workers.UNTIL_WOKEN : LOOK_AGAIN;
    }
    assets
        .find(next.get())
        .ifPresent(asset -> Isolation.attempt("The model of " + asset.id(), () -> supply(asset)));
    return Workers.AT_ONCE;
  }

  private void supply(Asset asset) {
    activations
        .current(asset)
        .filter(activation -> !queue.isUnderWay(asset.key(), pushOf(asset, activation)))
        .ifPresent(
            activation ->
                db.read(() -> assets.find(asset.key()).flatMap(this::modelWithProgress))
                    .ifPresent(push -> send(asset, activation, push)));
  }

  private static SupplyQueue.Push pushOf(Asset asset, Activation activation) {
    return new SupplyQueue.Push(asset.incarnation(), activation.sequence());
  }

  private Optional<ModelPush> modelWithProgress(Asset asset) {
    return pushes.model(asset).map(push -> push.with(progress.of(asset, push.model().version())));
  }

  private void send(Asset asset, Activation activation, ModelPush push) {
    String topic = Channel.MODEL.topic(asset.id());
    byte[] message = Json.encode(push);
    int bytes = message.length;
    int parts =
        Math.min(ModelPart.MOST, bytes / Math.max(1, broker.anyLink().largestPayload(topic)));
    pusher.unlessOutdated(
        asset,
        () -> {
          queue.noteSent(
              asset.key(),
              pushOf(asset, activation),
              bytes,
              clock.instant(),
              USUAL_WAY.plus(PER_PART.multipliedBy(parts)));
          unsentBytes.addAndGet(bytes);
          var unused =
              broker
                  .anyLink()
                  .publish(topic, message, false)
                  .whenComplete(
                      (done, failure) -> {
                        unsentBytes.addAndGet(-bytes);
                        if (failure != null) {
                          afterRefusal.add(() -> onRefusal(asset, activation, push, failure));
                          workers.wake(WORKER);
                        }
                      });
        });
  }

  private void onRefusal(Asset asset, Activation activation, ModelPush push, Throwable failure) {
    boolean tooLarge = failure instanceof MessageTooLargeException;
    Progress carried = push.progress();
    if (tooLarge && carried != null && !carried.rows().isEmpty()) {
      send(asset, activation, push.with(carried.withNewerHalfOfRows()));
      return;
    }
    String cause = String.valueOf(failure.getMessage());
    LOG.warn("A model was not published: {}", cause);
    if (tooLarge) {
      assets.changeIfThere(asset.key(), locked -> recordUnsent(locked, activation, cause));
    }
  }

  /** Once for each time that a model is put to use. */
  private void recordUnsent(Asset asset, Activation activation, String cause) {
    if (actions.newestSince(asset, ActionLog.PUSH_FAILED, activation.createdAt()).isEmpty()) {
      actions.automatic(
          asset,
          ActionLog.PUSH_FAILED,
          "model %d cannot be sent to the job: %s; train a smaller model, or raise the broker's limit if it is under 64 MiB"
              .formatted(activation.version(), cause),
          clock.instant());
    }
  }
}
