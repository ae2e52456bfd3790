package io.m2ad.control;

import static io.m2ad.control.Calls.PATIENCE;
import static io.m2ad.control.Calls.hour;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.m2ad.control.platform.broker.BrokerLink;
import io.m2ad.control.platform.config.Settings;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.MalformedMessageException;
import io.m2ad.protocol.RowsMessage;
import io.m2ad.protocol.ScoredRow;
import io.m2ad.protocol.link.Broker;
import io.m2ad.protocol.link.Delivery;
import io.m2ad.protocol.link.MqttLink;
import io.m2ad.protocol.link.Session;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Speaks for one asset's agents and job at the broker. */
final class Peer implements AutoCloseable {
  private final List<Delivery> heard = new CopyOnWriteArrayList<>();
  private final AssetId asset;
  private final MqttLink link;

  Peer(Settings settings, BrokerLink controlPlane, AssetId asset) {
    this.asset = asset;
    this.link =
        MqttLink.open(
            new Broker(settings.mqtt().url(), "admin", Surroundings.TOKEN),
            new Session(
                "test-" + asset.site() + "-" + asset.asset(),
                false,
                List.of("m2ad/v1/" + asset + "/+")),
            heard::add);
    await().atMost(PATIENCE).until(() -> link.isConnected() && controlPlane.link().isConnected());
  }

  static Alert firing(int start, int peak) {
    return firing(new AssetId("plant", "pump"), start, peak);
  }

  static Alert firing(AssetId asset, int start, int peak) {
    return new Alert(
        "alert-" + start,
        asset.site(),
        asset.asset(),
        Alert.ANOMALY,
        Alert.FIRING,
        null,
        hour(start),
        null,
        hour(peak),
        20,
        10,
        0.5,
        1,
        List.of(),
        null);
  }

  static ScoredRow score(int hour, double score) {
    return new ScoredRow(
        "plant", "pump", hour(hour), score, 10, 0.5, score > 10, 1, null, false, Map.of());
  }

  void send(Channel channel, Object message) {
    send(channel.topic(asset), message);
  }

  void send(String topic, Object message) {
    assertThat(
            link.publish(
                topic, message instanceof byte[] bytes ? bytes : Json.encode(message), false))
        .succeedsWithin(PATIENCE);
  }

  void sendRows(String source, int from, int to, IntFunction<Map<String, Double>> values) {
    send(
        Channel.ROWS,
        RowsMessage.of(
                source,
                null,
                IntStream.range(from, to)
                    .mapToObj(t -> new RowsMessage.Values(hour(t), values.apply(t), Map.of()))
                    .toList())
            .encode());
  }

  /** Waits for a message on a channel, and takes it off the list. */
  <T extends Record> T take(Channel channel, Class<T> type) throws MalformedMessageException {
    Delivery delivery =
        await().atMost(PATIENCE).until(() -> on(channel), all -> !all.isEmpty()).get(0);
    heard.remove(delivery);
    return Json.decode(delivery.payload(), type);
  }

  <T extends Record> void awaitLatest(Channel channel, Class<T> type, Predicate<T> check) {
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () ->
                assertThat(on(channel))
                    .last()
                    .satisfies(
                        last -> assertThat(Json.decode(last.payload(), type)).matches(check)));
  }

  void awaitCleared(Channel channel) {
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () -> assertThat(on(channel)).last().matches(last -> last.payload().length == 0));
  }

  /** Those that anybody has published so far. */
  List<RowsMessage> rows() {
    List<RowsMessage> messages = new ArrayList<>();
    for (Delivery delivery : on(Channel.ROWS)) {
      try {
        messages.add(RowsMessage.decode(delivery.payload(), Instant.now()));
      } catch (MalformedMessageException e) {
        throw new AssertionError(e);
      }
    }
    return messages;
  }

  private List<Delivery> on(Channel channel) {
    return heard.stream().filter(any -> any.topic().equals(channel.topic(asset))).toList();
  }

  @Override
  public void close() {
    link.close();
  }
}
