package io.m2ad.edge;

import io.m2ad.core.BadInputException;
import io.m2ad.core.io.FolderLock;
import io.m2ad.edge.input.Complaints;
import java.io.IOException;
import java.time.Clock;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads, takes medians, keeps and forwards, on one thread, until it is closed. */
public final class EdgeAgent implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EdgeAgent.class);
  private static final long IDLE_MILLIS = 100;

  private final FolderLock lock;
  private final Clock clock;
  private final Collector collector;
  private final Forwarder forwarder;
  private final Complaints diskTrouble = new Complaints(LOG);
  private final CountDownLatch stop = new CountDownLatch(1);
  private final CompletableFuture<Void> ended = new CompletableFuture<>();

  private EdgeAgent(EdgeConfig config, FolderLock lock, Clock clock) throws IOException {
    Outbox outbox = new Outbox(config.dataDir());
    this.lock = lock;
    this.clock = clock;
    this.collector = new Collector(config, outbox, clock.instant());
    this.forwarder = new Forwarder(config, outbox);
  }

  /** Throws {@link BadInputException} if the data folder is in use or cannot be read. */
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
        collector;
        forwarder) {
      boolean busy;
      do {
        busy = attempt(() -> collector.collect(clock.instant()));
        busy |= attempt(() -> forwarder.forward(clock.instant()));
      } while (!stop.await(busy ? 0 : IDLE_MILLIS, TimeUnit.MILLISECONDS));
    } catch (IOException | InterruptedException | RuntimeException | Error e) {
      ended.completeExceptionally(e);
    }
    ended.complete(null);
  }

  private interface Round {
    boolean run() throws IOException;
  }

  /**
   * A full disk stops neither half: forwarding is what frees it, and open intervals wait in memory.
   */
  private boolean attempt(Round round) {
    try {
      return round.run();
    } catch (IOException e) {
      diskTrouble.add(
          "The data folder cannot be written or read, and the agent keeps trying: "
              + e.getMessage());
      return false;
    }
  }

  /** Saves the open intervals and waits for the agent to stop. */
  @Override
  public void close() {
    stop.countDown();
    ended.join();
  }
}
