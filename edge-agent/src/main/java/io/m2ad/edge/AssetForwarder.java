package io.m2ad.edge;

import io.m2ad.edge.input.Complaints;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.Receipt;
import io.m2ad.protocol.RowsMessage;
import io.m2ad.protocol.link.MqttLink;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Publishes one asset's rows until each has its receipt. New rows do not wait for the receipts of
 * older ones, so the job goes on scoring while the control plane is down.
 */
final class AssetForwarder {
  private static final Logger LOG = LoggerFactory.getLogger(AssetForwarder.class);
  private static final int BATCH_ROWS = 200;
  private static final int BATCH_BYTES = 256 << 10;
  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(10);

  private final AssetId asset;
  private final EdgeConfig config;
  private final Outbox outbox;
  private final Map<Instant, Instant> sentAt = new HashMap<>();
  private final Complaints complaints = new Complaints(LOG);
  private CompletableFuture<Void> inFlight = CompletableFuture.completedFuture(null);
  private Instant sentThrough = Instant.MIN;
  private Instant nextResend = Instant.MIN;
  private Duration pause;

  AssetForwarder(String asset, EdgeConfig config, Outbox outbox) {
    this.asset = new AssetId(config.site(), asset);
    this.config = config;
    this.outbox = outbox;
    this.pause = config.resendAfter();
  }

  /** Sends one batch if one is due, and says whether it did. */
  boolean forward(MqttLink link, Instant now) throws IOException {
    if (!inFlight.isDone()) {
      return false;
    }
    var times = outbox.times(asset.asset());
    if (!now.isBefore(nextResend)) {
      List<Instant> overdue =
          times.headSet(sentThrough, true).stream()
              .filter(
                  time ->
                      Duration.between(sentAt.getOrDefault(time, Instant.EPOCH), now)
                              .abs()
                              .compareTo(config.resendAfter())
                          >= 0)
              .limit(BATCH_ROWS)
              .toList();
      if (!overdue.isEmpty()) {
        // Ever more rarely, or the broker would fill with copies for an absent control plane.
        complaints.add(
            "%s has no receipt for its row at %s, and sends it again"
                .formatted(asset, overdue.get(0)));
        nextResend = now.plus(pause);
        pause = Collections.min(List.of(LONGEST_PAUSE, pause.multipliedBy(2)));
        return send(link, overdue, now);
      }
    }
    return send(link, times.tailSet(sentThrough, false).stream().limit(BATCH_ROWS).toList(), now);
  }

  void settle(Receipt receipt) throws IOException {
    for (Receipt.Entry entry : receipt.rows()) {
      Instant time = entry.time();
      if (time != null
          && outbox.holds(asset.asset(), time)
          && (entry.wasStored() || entry.wasRefused())) {
        if (entry.wasStored()) {
          outbox.remove(asset.asset(), time);
        } else {
          outbox.quarantine(asset.asset(), time, String.valueOf(entry.reason()));
        }
        sentAt.remove(time);
        resendPromptly();
      }
    }
  }

  /** Ends the back-off, on a sign that the way to the control plane is open. */
  void resendPromptly() {
    nextResend = Instant.MIN;
    pause = config.resendAfter();
  }

  private boolean send(MqttLink link, List<Instant> times, Instant now) throws IOException {
    List<RowsMessage.Values> rows = new ArrayList<>();
    Duration interval = null;
    long bytes = 0;
    for (Instant time : times) {
      Optional<RowsMessage> kept = outbox.read(asset.asset(), time);
      if (kept.isPresent()) {
        if (!rows.isEmpty()
            && (bytes > BATCH_BYTES || !Objects.equals(interval, kept.get().interval()))) {
          break;
        }
        interval = kept.get().interval();
        rows.addAll(kept.get().rows());
        bytes += outbox.bytes(asset.asset(), time);
      }
    }
    if (rows.isEmpty()) {
      return false;
    }
    rows.forEach(row -> sentAt.put(row.time(), now));
    sentThrough = Collections.max(List.of(sentThrough, rows.get(rows.size() - 1).time()));
    inFlight =
        link.publish(
                Channel.ROWS.topic(asset),
                RowsMessage.of(config.source(), interval, rows).encode(),
                false)
            .whenComplete(
                (done, failure) -> {
                  if (failure != null && link.isConnected()) {
                    LOG.warn("{}; the rows stay in the outbox", failure.getMessage());
                  }
                });
    return true;
  }
}
