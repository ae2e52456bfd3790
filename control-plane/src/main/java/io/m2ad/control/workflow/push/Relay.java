package io.m2ad.control.workflow.push;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.platform.broker.BrokerLink;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.work.Duty;
import io.m2ad.control.platform.work.Workers;
import io.m2ad.protocol.Activity;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.RowsMessage;
import io.m2ad.protocol.link.MessageTooLargeException;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * Publishes messages that must not be lost, in order. Each is stored in the transaction of what it
 * is about, and stays until the broker has it.
 */
@Singleton
@Startup
public final class Relay {
  private static final String WORKER = "relay";
  private static final int BATCH = 20;

  /** Of a message of rows. The link parts it further for a broker that asks for that. */
  private static final int MOST_VALUES = 5000;

  private final Database db;
  private final Assets assets;
  private final BrokerLink broker;
  private final Workers workers;

  /** Sent, and not yet taken by the broker. The link itself tries again. */
  private final Map<Stored, CompletableFuture<Void>> underWay = new LinkedHashMap<>();

  /** {@code removal} is the statement that deletes it by its id. */
  private record Stored(String removal, long id) {}

  Relay(Database db, Assets assets, BrokerLink broker, Workers workers) {
    this.db = db;
    this.assets = assets;
    this.broker = broker;
    this.workers = workers;
    workers.add(
        new Duty(WORKER, "uploaded live rows, and those of moved assets, are not scored"),
        this::round);
  }

  /** For rows that are stored, and that the job has not seen on the asset's own topic. */
  public void toJob(Asset asset, RowsMessage message) {
    List<RowsMessage.Values> part = new ArrayList<>();
    int values = 0;
    for (Iterator<RowsMessage.Values> rows = message.rows().iterator(); rows.hasNext(); ) {
      RowsMessage.Values row = rows.next();
      part.add(row);
      values += 1 + row.numbers().size() + row.texts().size();
      if (values >= MOST_VALUES || !rows.hasNext()) {
        db.execute(
            "INSERT INTO relayed_rows (asset_id, message) VALUES (?, ?)",
            asset.key(),
            RowsMessage.of(message.source(), message.interval(), part)
                .with(message.readAs())
                .encode());
        part = new ArrayList<>();
        values = 0;
        db.wake(WORKER);
      }
    }
  }

  public void toSubscribers(Activity activity) {
    db.insertAtCommit(
        "INSERT INTO activities (topic, message) VALUES (?, ?)",
        Channel.ACTIVITY.topic(new AssetId(activity.site(), activity.asset())),
        new String(Json.encode(activity), UTF_8));
    db.wake(WORKER);
  }

  private Duration round() {
    if (!underWay.values().stream().allMatch(CompletableFuture::isDone)) {
      return Workers.UNTIL_WOKEN;
    }
    if (!underWay.isEmpty()) {
      boolean refused = underWay.values().removeIf(Relay::mayYetPass);
      db.change(() -> underWay.keySet().forEach(sent -> db.execute(sent.removal, sent.id)));
      underWay.clear();
      return refused ? Duration.ofSeconds(1) : Workers.AT_ONCE;
    }
    if (broker.link().isConnected()) {
      sendWaiting();
    }
    if (!underWay.isEmpty()) {
      var unused =
          CompletableFuture.allOf(underWay.values().toArray(CompletableFuture<?>[]::new))
              .whenComplete((done, failure) -> workers.wake(WORKER));
    }
    return Workers.UNTIL_WOKEN;
  }

  /** One that is too large for the broker would hold up all others. Its rows are back-tested. */
  private static boolean mayYetPass(CompletableFuture<Void> sent) {
    return sent.handle(
            (done, failure) ->
                failure != null
                    && !(failure instanceof MessageTooLargeException)
                    && !(failure.getCause() instanceof MessageTooLargeException))
        .join();
  }

  /** Rows go to the topic that their asset has now. */
  private void sendWaiting() {
    record Waiting(long id, long assetKey, byte[] message) {}
    for (Waiting rows :
        db.select("SELECT * FROM relayed_rows ORDER BY id LIMIT ?", BATCH)
            .map(
                (row, context) ->
                    new Waiting(
                        row.getLong("id"), row.getLong("asset_id"), row.getBytes("message")))
            .list()) {
      assets
          .find(rows.assetKey)
          .ifPresent(
              asset ->
                  underWay.put(
                      new Stored("DELETE FROM relayed_rows WHERE id = ?", rows.id),
                      broker.link().publish(Channel.ROWS.topic(asset.id()), rows.message, false)));
    }
    db.select("SELECT * FROM activities ORDER BY id LIMIT ?", BATCH)
        .map(
            (row, context) ->
                Map.entry(
                    new Stored("DELETE FROM activities WHERE id = ?", row.getLong("id")),
                    broker
                        .link()
                        .publish(
                            row.getString("topic"),
                            row.getString("message").getBytes(UTF_8),
                            false)))
        .forEach(sent -> underWay.put(sent.getKey(), sent.getValue()));
  }
}
