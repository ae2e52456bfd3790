package io.m2ad.control.platform.chore;

import io.quarkus.runtime.ShutdownEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** Makes the stop wait for chores. Quarkus's scheduler lets them run on while beans are closed. */
@Singleton
final class RunningChores {
  private static final long PATIENCE_SECONDS = 3;

  /** Chores share it, and the stop takes it alone. */
  private final ReadWriteLock running = new ReentrantReadWriteLock();

  private volatile boolean stopping;

  void runUnlessStopping(Callable<?> chore) throws Exception {
    running.readLock().lock();
    try {
      if (!stopping) {
        chore.call();
      }
    } finally {
      running.readLock().unlock();
    }
  }

  void stop(@Observes ShutdownEvent event) throws InterruptedException {
    stopping = true;
    if (running.writeLock().tryLock(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
      running.writeLock().unlock();
    }
  }
}
