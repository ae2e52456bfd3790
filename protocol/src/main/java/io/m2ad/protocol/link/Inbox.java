package io.m2ad.protocol.link;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Holds deliveries between a link's thread and the one that works on them. The broker's in-flight
 * window bounds their number; this bounds their bytes, and only then makes the link wait.
 */
public final class Inbox implements Consumer<Delivery>, AutoCloseable {
  private static final long MOST_BYTES = 32 << 20;
  private static final int OVERHEAD_BYTES = 256;

  private final Deque<Delivery> deliveries = new ArrayDeque<>();
  private CompletableFuture<Void> arrival = new CompletableFuture<>();
  private long bytes;
  private boolean closed;

  @Override
  public void accept(Delivery delivery) {
    CompletableFuture<Void> awaited;
    synchronized (this) {
      try {
        while (bytes > MOST_BYTES && !closed) {
          wait();
        }
      } catch (InterruptedException connectionEnded) {
        // Never acknowledged, so the broker sends it again.
        Thread.currentThread().interrupt();
        return;
      }
      deliveries.add(delivery);
      bytes += delivery.payload().length + OVERHEAD_BYTES;
      awaited = arrival;
    }
    awaited.complete(null);
  }

  public synchronized @Nullable Delivery poll() {
    Delivery delivery = deliveries.poll();
    if (delivery != null) {
      bytes -= delivery.payload().length + OVERHEAD_BYTES;
      notifyAll();
    }
    return delivery;
  }

  /** Completes when there is something to poll. */
  public synchronized CompletableFuture<Void> arrival() {
    if (!deliveries.isEmpty()) {
      return CompletableFuture.completedFuture(null);
    }
    if (arrival.isDone()) {
      arrival = new CompletableFuture<>();
    }
    return arrival;
  }

  /** Lets a waiting link go, so that it can be closed. */
  @Override
  public synchronized void close() {
    closed = true;
    notifyAll();
  }
}
