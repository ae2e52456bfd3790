package io.m2ad.control.store;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Runs the background work from the start of the control plane to its stop. A bean that adds some
 * is marked {@code @Startup}.
 */
@Singleton
public final class Workers {
  private final List<Worker> all = new ArrayList<>();
  private boolean started;

  /**
   * {@code round} says whether more work waits; if none does, its thread rests for {@code idle}.
   */
  public synchronized void add(String name, Duration idle, BooleanSupplier round) {
    if (started) {
      throw new IllegalStateException(name + " comes after the start; mark its bean @Startup");
    }
    all.add(new Worker(name, idle, round));
  }

  public synchronized boolean isStopping() {
    return all.stream().anyMatch(Worker::isStopping);
  }

  synchronized void start(@Observes @Priority(Integer.MAX_VALUE) StartupEvent event) {
    started = true;
    all.forEach(Worker::start);
  }

  void stop(@Observes ShutdownEvent event) {
    all.forEach(Worker::signalStop);
    all.forEach(Worker::awaitStop);
  }
}
