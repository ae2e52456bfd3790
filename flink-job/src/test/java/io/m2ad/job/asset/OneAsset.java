package io.m2ad.job.asset;

import io.m2ad.job.Pump;
import io.m2ad.job.mqtt.Envelope;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.ScoredRow;
import io.m2ad.protocol.Status;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Drives one asset's steps over a store in memory, with a clock that the test moves. */
final class OneAsset implements AssetStore {
  private static final Instant STARTED = Instant.parse("2030-01-01T00:00:00Z");

  private final Map<Part, Map<Long, byte[]>> parts = new EnumMap<>(Part.class);
  private final List<Envelope> published = new ArrayList<>();
  private Instant listeningSince = STARTED;
  private Instant now = STARTED;
  private Optional<Instant> timer = Optional.empty();

  void send(Channel channel, Object message) {
    timer =
        step().onMessage(channel, message instanceof byte[] bytes ? bytes : Json.encode(message));
  }

  /** Lets time pass, and fires the timer only if the job asked for one. */
  void pass(Duration time) {
    now = now.plus(time);
    if (timer.isPresent() && !timer.get().isAfter(now)) {
      timer = step().onTimer();
    }
  }

  void restartAfter(Duration outage) {
    listeningSince = now.plus(outage);
    pass(outage);
  }

  <T extends Record> List<T> heard(Channel channel, Class<T> type) {
    return published.stream()
        .filter(message -> message.topic().equals(channel.topic(Pump.ID)))
        .map(message -> Pump.decode(message.payload(), type))
        .toList();
  }

  List<ScoredRow> scores() {
    return heard(Channel.SCORES, ScoredRow.class);
  }

  List<Double> scoreValues() {
    return scores().stream().map(ScoredRow::score).toList();
  }

  Status status() {
    List<Status> all = heard(Channel.STATUS, Status.class);
    return all.get(all.size() - 1);
  }

  Map<Long, byte[]> part(Part part) {
    return parts.computeIfAbsent(part, unused -> new HashMap<>());
  }

  /** With a new cache each time, so that everything must come from the store. */
  private AssetStep step() {
    return new AssetStep(
        this, new ModelCache(1), new Publisher(Pump.ID, published::add), now, listeningSince);
  }

  @Override
  public byte[] get(Part part, long key) {
    return part(part).get(key);
  }

  @Override
  public void put(Part part, long key, byte[] value) {
    part(part).put(key, value);
  }

  @Override
  public void clear() {
    parts.clear();
  }

  @Override
  public void remove(Part part, long key) {
    part(part).remove(key);
  }
}
