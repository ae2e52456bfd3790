package io.m2ad.job.asset;

import static java.util.Objects.requireNonNull;

import io.m2ad.job.mqtt.Envelope;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Topic;
import java.time.Instant;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.streaming.api.TimerService;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/**
 * The job's one keyed operator. Time is per asset: it has no watermarks, and times out by arrival.
 */
public final class AssetFunction extends KeyedProcessFunction<String, Envelope, Envelope> {
  private static final long serialVersionUID = 1L;
  private static final long MODEL_CACHE_BYTES = 64 << 20;

  private transient @Nullable Running running;

  private record Running(AssetStore store, ModelCache cache, Instant since) {}

  /** The key of a message: its site and asset. */
  public static String keyOf(Envelope message) {
    return Topic.parse(message.topic()).map(topic -> topic.asset().toString()).orElse("");
  }

  @Override
  public void open(OpenContext context) {
    running =
        new Running(
            new KeyedAssetStore(getRuntimeContext()),
            new ModelCache(MODEL_CACHE_BYTES),
            Instant.now());
  }

  @Override
  public void processElement(Envelope message, Context context, Collector<Envelope> out) {
    Topic.parse(message.topic())
        .ifPresent(
            topic -> {
              Publisher publisher = new Publisher(topic.asset(), out::collect);
              TimerService timers = context.timerService();
              topic
                  .asset()
                  .fault()
                  .ifPresentOrElse(
                      fault -> publisher.rejected(topic.channel(), fault),
                      () ->
                          step(publisher, timers)
                              .onMessage(topic.channel(), message.payload())
                              .ifPresent(time -> wakeAt(time, timers)));
            });
  }

  @Override
  public void onTimer(long timestamp, OnTimerContext context, Collector<Envelope> out) {
    String[] names = context.getCurrentKey().split("/", 2);
    step(new Publisher(new AssetId(names[0], names[1]), out::collect), context.timerService())
        .onTimer()
        .ifPresent(time -> wakeAt(time, context.timerService()));
  }

  private AssetStep step(Publisher publisher, TimerService timers) {
    Running held = requireNonNull(running);
    return new AssetStep(
        held.store,
        held.cache,
        publisher,
        Instant.ofEpochMilli(timers.currentProcessingTime()),
        held.since);
  }

  /** On the next whole second, so that a burst of messages shares one timer. */
  private static void wakeAt(Instant time, TimerService timers) {
    timers.registerProcessingTimeTimer((time.getEpochSecond() + 1) * 1000);
  }
}
