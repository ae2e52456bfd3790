package io.m2ad.control.workflow.intake;

import io.m2ad.control.agent.Agents;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.ReviewQueue;
import io.m2ad.control.asset.SignalCatalog;
import io.m2ad.control.asset.Whereabouts;
import io.m2ad.control.history.Scores;
import io.m2ad.control.platform.broker.BrokerSession;
import io.m2ad.control.platform.metrics.Counts;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.workflow.push.Relay;
import io.m2ad.protocol.AgentReport;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.MalformedMessageException;
import io.m2ad.protocol.Receipt;
import io.m2ad.protocol.RowsMessage;
import io.m2ad.protocol.ScoredRow;
import io.m2ad.protocol.Status;
import io.m2ad.protocol.link.Delivery;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import org.jdbi.v3.core.JdbiException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Stores a batch of messages in one transaction. Receipts follow the commit, and never precede it.
 */
@Singleton
final class MessageStore {
  private static final Logger LOG = LoggerFactory.getLogger(MessageStore.class);

  private final Database db;
  private final Assets assets;
  private final SignalCatalog signalCatalog;
  private final ReviewQueue reviewQueue;
  private final Scores scores;
  private final Agents agents;
  private final RowIntake rowIntake;
  private final JobIntake jobIntake;

  private final Clock clock;
  private final Whereabouts whereabouts;
  private final Relay relay;

  MessageStore(
      Database db,
      Assets assets,
      SignalCatalog signalCatalog,
      ReviewQueue reviewQueue,
      Scores scores,
      Agents agents,
      RowIntake rowIntake,
      JobIntake jobIntake,
      Clock clock,
      Whereabouts whereabouts,
      Relay relay) {
    this.relay = relay;
    this.whereabouts = whereabouts;
    this.db = db;
    this.assets = assets;
    this.signalCatalog = signalCatalog;
    this.reviewQueue = reviewQueue;
    this.scores = scores;
    this.agents = agents;
    this.rowIntake = rowIntake;
    this.jobIntake = jobIntake;

    this.clock = clock;
  }

  /** False if another control plane has taken the session over, which then stores them. */
  boolean store(List<Delivery> deliveries, BrokerSession session) {
    List<Counts.Reason> passedOver = new ArrayList<>();
    List<Received<?>> messages = new ArrayList<>();
    deliveries.forEach(delivery -> read(delivery, messages, passedOver));
    try {
      if (messages.size() <= 1 || !attempt(messages, session)) {
        for (Received<?> message : messages) {
          if (!attempt(List.of(message), session)) {
            passedOver.add(Counts.Reason.FAILED);
          }
        }
      }
    } catch (CancellationException leaseLost) {
      return false;
    }
    deliveries.forEach(delivery -> Counts.message(delivery.topic()));
    passedOver.forEach(Counts::passedOver);
    return true;
  }

  /** The job reports bad rows on {@code rejected}. */
  private void read(Delivery delivery, List<Received<?>> messages, List<Counts.Reason> passedOver) {
    if (delivery.refusal() != null) {
      passedOver.add(Counts.Reason.TOO_LARGE);
      return;
    }
    try {
      Decoding.of(delivery, clock.instant()).ifPresent(messages::add);
    } catch (MalformedMessageException e) {
      LOG.debug("A message on {} is passed over: {}", delivery.topic(), e.reason());
      passedOver.add(Counts.Reason.MALFORMED);
    } catch (RuntimeException | StackOverflowError e) {
      LOG.error("A message on {} could not be read, and is passed over", delivery.topic(), e);
      passedOver.add(Counts.Reason.FAILED);
    }
  }

  /**
   * False if a message is at fault: trying again would fail again, and hold up every other asset.
   */
  private boolean attempt(List<Received<?>> messages, BrokerSession session) {
    try {
      db.change(() -> write(messages, session));
      return true;
    } catch (RuntimeException | Error e) {
      if (e instanceof CancellationException
          || (e instanceof JdbiException failure && !db.blamesTheData(failure))) {
        throw e;
      }
      if (messages.size() == 1) {
        // Its rows get no receipt.
        LOG.error(
            "A message of {} could not be stored, and is passed over", messages.get(0).asset(), e);
      }
      return false;
    }
  }

  /** Each kind keeps its order. No broker need keep that between kinds, which have other topics. */
  private void write(List<Received<?>> batch, BrokerSession session) {
    Instant now = clock.instant();
    Received.only(AgentReport.class, batch)
        .forEach(report -> agents.heard(report.asset().site(), report.message(), now));
    List<Received<?>> ofAssets =
        batch.stream().filter(any -> !(any.message() instanceof AgentReport)).toList();
    Set<AssetId> named =
        ofAssets.stream().map(Received::asset).collect(Collectors.toCollection(HashSet::new));
    List<Asset> known = new ArrayList<>(assets.lock(named));
    known.forEach(asset -> named.remove(asset.id()));
    Map<AssetId, AssetId> moved = assets.movedTo(named);
    known.addAll(assets.lock(Set.copyOf(moved.values())));
    Redirection redirection = Redirection.of(ofAssets, moved);
    List<Received<?>> messages = redirection.messages();
    // The next holder waits for these locks, so nothing of ours is stored after anything of its
    // own.
    if (!session.isHeld()) {
      throw new CancellationException();
    }
    LockedAssets locked = new LockedAssets(known, signalCatalog, scores, reviewQueue, now);
    List<Received<RowsMessage>> rows = Received.only(RowsMessage.class, messages);
    List<Received<Receipt>> receipts = rowIntake.take(rows, locked, now);
    for (int i = 0; i < rows.size(); i++) {
      Received<Receipt> receipt = receipts.get(i);
      AssetId former = redirection.sentAs().get(rows.get(i).message());
      Asset asset = locked.find(receipt.asset());
      if (former != null && asset != null) {
        relay.toJob(asset, rows.get(i).message());
        whereabouts.noteRowsUnder(former, now);
      }
      db.afterCommit(
          () -> {
            session
                .link()
                .offer(
                    Channel.RECEIPT.topic(Objects.requireNonNullElse(former, receipt.asset())),
                    Json.encode(Receipts.bounded(receipt.message())),
                    false);
            Counts.rows(receipt.message());
          });
    }
    jobIntake.takeScores(Received.only(ScoredRow.class, messages), locked);
    jobIntake.takePartialScores(Received.only(Decoding.PartialScore.class, messages), locked);
    jobIntake.takeAlerts(Received.only(Alert.class, messages), locked, now);
    jobIntake.takeStatuses(Received.only(Status.class, messages), locked, now);
  }
}
