package io.m2ad.job.asset;

import io.m2ad.core.model.Scorer;
import io.m2ad.job.Pump;
import io.m2ad.job.mqtt.Envelope;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/** Stands in for Flink: one asset's state and timers in memory, with a count of their use. */
final class MemoryJob implements AssetStore, Timers {
  final List<Envelope> published = new ArrayList<>();
  final TreeSet<Instant> timers = new TreeSet<>();
  final List<Part> reads = new ArrayList<>();
  final List<Part> writes = new ArrayList<>();

  Arithmetic arithmetic = Scorer::accept;

  private final Map<Part, Map<Long, byte[]>> parts = new EnumMap<>(Part.class);
  private final long cacheBytes;
  private AssetCache cache;
  private DeletedAssets deleted = new DeletedAssets();
  private Instant listeningSince;

  /** The work beside the job's thread, which waits here until a test does it. */
  final List<Runnable> background = new ArrayList<>();

  private Explanations explanations = new Explanations(background::add);

  MemoryJob(long cacheBytes, Instant started) {
    this.cacheBytes = cacheBytes;
    this.cache = new AssetCache(() -> cacheBytes);
    this.listeningSince = started;
  }

  AssetGuard step(Instant now) {
    return new AssetGuard(
        new Subtask(this, cache, deleted, explanations, arithmetic, listeningSince),
        Pump.ID,
        this,
        published::add,
        now);
  }

  void fireTimers(Instant now) {
    while (!timers.isEmpty() && !timers.first().isAfter(now)) {
      timers.pollFirst();
      step(now).onTimer();
    }
  }

  void emptyCache() {
    cache = new AssetCache(() -> cacheBytes);
  }

  void restart(Instant now) {
    emptyCache();
    deleted = new DeletedAssets();
    background.clear();
    explanations = new Explanations(background::add);
    listeningSince = now;
  }

  /** As if the work had been begun, and had ended so. */
  void failExplanation(Error error) {
    explanations.take(
        Pump.ID,
        () ->
            () -> {
              throw error;
            });
    background.remove(0).run();
  }

  Map<Long, byte[]> part(Part part) {
    return parts.computeIfAbsent(part, unused -> new HashMap<>());
  }

  boolean holdsNothing() {
    return timers.isEmpty() && parts.values().stream().allMatch(Map::isEmpty);
  }

  @Override
  public byte[] get(Part part, long key) {
    reads.add(part);
    return part(part).get(key);
  }

  @Override
  public void put(Part part, long key, byte[] value) {
    writes.add(part);
    part(part).put(key, value);
  }

  @Override
  public void remove(Part part, long key) {
    part(part).remove(key);
  }

  @Override
  public void clear(Part part) {
    parts.remove(part);
  }

  @Override
  public void set(Instant time) {
    timers.add(time);
  }

  @Override
  public void cancel(Instant time) {
    timers.remove(time);
  }
}
