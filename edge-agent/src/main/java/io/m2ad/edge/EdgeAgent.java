package io.m2ad.edge;

import io.m2ad.core.BadInputException;
import io.m2ad.core.io.FolderLock;
import io.m2ad.core.monitoring.StatusServer;
import java.io.IOException;
import java.time.Clock;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Reads, takes medians, keeps and forwards, on one thread, until it is closed. */
public final class EdgeAgent implements AutoCloseable {

  private static final long IDLE_MILLIS = 100;

  private final FolderLock lock;
  private final Clock clock;
  private final AgentParts parts;

  private final AgentHealth health;
  private final @Nullable StatusServer server;
  private final CountDownLatch stop = new CountDownLatch(1);
  private final CompletableFuture<Void> ended = new CompletableFuture<>();

  private EdgeAgent(EdgeConfig config, FolderLock lock, Clock clock) throws IOException {

    this.lock = lock;
    this.clock = clock;
    this.parts = new AgentParts(config, clock);
    this.health = new AgentHealth(parts.collector, parts.outbox, parts.forwarder.link(), clock);
    try {
      this.server = config.metrics() == null ? null : StatusServer.start(config.metrics(), health);
    } catch (BadInputException e) {
      parts.close();
      throw e;
    }
  }

  /** Throws {@link BadInputException} if the data folder or the metrics' port cannot be had. */
  public static EdgeAgent start(EdgeConfig config, Clock clock) {
    FolderLock lock = FolderLock.take(config.dataDir(), "edge agent");
    try {
      EdgeAgent agent = new EdgeAgent(config, lock, clock);
      new Thread(agent::run, "edge-agent").start();
      return agent;
    } catch (IOException e) {
      lock.close();
      throw BadInputException.ofFile(config.dataDir().resolve("outbox"), e);
    } catch (RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  /** Completes when the agent has stopped, and fails if it stopped by a fault of its own. */
  public CompletableFuture<Void> ended() {
    return ended;
  }

  private void run() {
    try (lock;
        parts;
        server) {
      boolean busy;
      do {
        busy = parts.work();
        health.sample(Moment.of(clock));
      } while (!stop.await(busy ? 0 : IDLE_MILLIS, TimeUnit.MILLISECONDS));
    } catch (InterruptedException | RuntimeException | Error e) {
      ended.completeExceptionally(e);
    }
    ended.complete(null);
  }

  /** Saves the open intervals and waits for the agent to stop. */
  @Override
  public void close() {
    stop.countDown();
    ended.join();
  }
}
