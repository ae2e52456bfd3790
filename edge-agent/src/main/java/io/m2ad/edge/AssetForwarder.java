package io.m2ad.edge;

import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.Receipt;
import io.m2ad.protocol.RowsMessage;
import io.m2ad.protocol.link.MqttLink;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Publishes one asset's rows until each has its receipt. New rows do not wait for the receipts of
 * older ones, so the job goes on scoring while the control plane is down. Times of sending are by
 * the steady clock.
 */
final class AssetForwarder {
  private static final Logger LOG = LoggerFactory.getLogger(AssetForwarder.class);
  private static final int BATCH_ROWS = 200;
  private static final long LONGEST_PAUSE_MILLIS = 600_000;

  private final AssetId asset;
  private final Supplier<EdgeConfig> config;
  private final Outbox outbox;
  private final NavigableMap<Instant, Long> sentAt = new TreeMap<>();
  private final ThrottledLog troubles = new ThrottledLog();
  private CompletableFuture<Void> inFlight = CompletableFuture.completedFuture(null);
  private long resendAt = Long.MIN_VALUE;
  private long pause;

  AssetForwarder(String asset, Supplier<EdgeConfig> config, Outbox outbox) {
    this.asset = new AssetId(config.get().site(), asset);
    this.config = config;
    this.outbox = outbox;
    this.pause = config.get().resendAfter().toMillis();
  }

  /** Sends one batch if one is due, and says whether it did. */
  boolean forward(MqttLink link, long now) {
    if (!inFlight.isDone()) {
      return false;
    }
    List<Instant> overdue =
        now < resendAt
            ? List.of()
            : sentAt.entrySet().stream()
                .filter(sent -> now - sent.getValue() >= config.get().resendAfter().toMillis())
                .map(Map.Entry::getKey)
                .limit(BATCH_ROWS)
                .toList();
    if (overdue.isEmpty()) {
      return send(link, outbox.unsent(asset.asset()).stream().limit(BATCH_ROWS).toList(), now);
    }
    // Ever more rarely, or the broker would fill with copies for an absent control plane.
    troubles.add(
        () ->
            "%s has no receipt for its row at %s, and sends it again"
                .formatted(asset, overdue.get(0)));
    resendAt = now + pause;
    pause = Math.min(LONGEST_PAUSE_MILLIS, 2 * pause);
    return send(link, overdue, now);
  }

  /** Gives the times of the rows that were refused. {@code copy} sees the others before they go. */
  List<Instant> settle(Receipt receipt, Consumer<List<RowsMessage>> copy) {
    List<Instant> refused = new ArrayList<>();
    Map<Instant, RowsMessage> stored = new LinkedHashMap<>();
    String reason = null;
    for (Receipt.Entry entry : receipt.rows()) {
      Instant time = entry.time();
      if (time == null) {
        continue;
      }
      try {
        RowsMessage row = answeredBy(entry, time).orElse(null);
        if (row != null && entry.wasStored()) {
          stored.put(time, row);
        } else if (row != null && entry.wasRefused()) {
          reason = String.valueOf(entry.reason());
          outbox.quarantine(asset.asset(), time, reason);
          refused.add(time);
          settled(time);
        }
      } catch (IOException e) {
        passOver(time, e);
      }
    }
    if (!stored.isEmpty()) {
      copy.accept(List.copyOf(stored.values()));
      stored.keySet().forEach(this::remove);
    }
    if (reason != null) {
      outbox.refusals.refused(asset.asset(), reason);
    } else if (!stored.isEmpty()) {
      outbox.refusals.stored(asset.asset());
    }
    return refused;
  }

  private void remove(Instant time) {
    try {
      outbox.remove(asset.asset(), time);
      settled(time);
    } catch (IOException e) {
      passOver(time, e);
    }
  }

  private void settled(Instant time) {
    sentAt.remove(time);
    resendPromptly();
  }

  /** A receipt for a row as it was before a backfill added to it does not cover the rest. */
  private Optional<RowsMessage> answeredBy(Receipt.Entry entry, Instant time) throws IOException {
    if (!outbox.holds(asset.asset(), time) || outbox.unsent(asset.asset()).contains(time)) {
      return Optional.empty();
    }
    return outbox
        .read(asset.asset(), time)
        .filter(
            kept ->
                entry.signals() == null
                    || entry.signals().equals(kept.rows().get(0).fingerprint()));
  }

  /** Ends the back-off, on a sign that the way to the control plane is open. */
  void resendPromptly() {
    resendAt = Long.MIN_VALUE;
    pause = config.get().resendAfter().toMillis();
  }

  private boolean send(MqttLink link, List<Instant> times, long now) {
    Batch batch = new Batch();
    for (Instant time : times) {
      RowsMessage kept;
      try {
        kept =
            outbox.holds(asset.asset(), time)
                ? outbox.read(asset.asset(), time).orElse(null)
                : null;
      } catch (IOException e) {
        passOver(time, e);
        markSent(time, now);
        continue;
      }
      if (kept == null) {
        sentAt.remove(time);
      } else if (!batch.add(kept)) {
        break;
      }
    }
    if (batch.rows.isEmpty()) {
      return false;
    }
    batch.rows.forEach(row -> markSent(row.time(), now));
    inFlight =
        link.publish(
                Channel.ROWS.topic(asset), batch.message(config.get().source()).encode(), false)
            .whenComplete(
                (done, failure) -> {
                  if (failure != null && link.isConnected()) {
                    LOG.warn("{}; the rows stay in the outbox", failure.getMessage());
                  }
                });
    return true;
  }

  private void markSent(Instant time, long now) {
    sentAt.put(time, now);
    outbox.unsent(asset.asset()).remove(time);
  }

  /** One row's file holds up no other. It is tried again when its receipt is overdue. */
  private void passOver(Instant time, IOException cause) {
    troubles.add(
        () ->
            "The row of %s at %s cannot be read or moved, and stays in the outbox: %s"
                .formatted(asset, time, cause.getMessage()));
  }
}
